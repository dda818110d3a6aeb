package route

// queue is a binary heap. container/heap would allocate for each one pushed.
type queue []queued

type queued struct {
	priority float64
	item     int32
}

func (q *queue) push(item queued) {
	heap := append(*q, item)
	i := len(heap) - 1
	for ; i > 0 && item.priority < heap[(i-1)/2].priority; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = item, heap
}

func (q *queue) pop() queued {
	heap := *q
	top, size := heap[0], len(heap)-1
	item, i := heap[size], 0
	for child := 1; child < size; i, child = child, 2*child+1 {
		if child+1 < size && heap[child+1].priority < heap[child].priority {
			child++
		}
		if item.priority <= heap[child].priority {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *q = item, heap[:size]
	return top
}
