//! A priority queue for shortest-path searches.

/// A binary heap of triples, which gives the least triple first.
///
/// A triple is packed into one number, so that comparing two is one instruction in any build.
#[derive(Default)]
pub struct PriorityQueue {
    /// Each number is no greater than its children, which are at `2 * index + 1` and the next place.
    heap: Vec<u128>,
}

impl PriorityQueue {
    /// Adds a triple.
    pub fn push(&mut self, [first, second, third]: [u32; 3]) {
        let packed = (first as u128) << 64 | (second as u128) << 32 | third as u128;
        let mut hole = self.heap.len();
        self.heap.push(packed);
        let heap = &mut self.heap[..];
        while hole > 0 && heap[(hole - 1) / 2] > packed {
            heap[hole] = heap[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        heap[hole] = packed;
    }

    /// Takes out the least triple.
    pub fn pop(&mut self) -> Option<[u32; 3]> {
        let last = self.heap.pop()?;
        let heap = &mut self.heap[..];
        let mut least = last;
        if let [root, ..] = *heap {
            least = root;
            let mut hole = 0;
            while 2 * hole + 1 < heap.len() {
                let mut child = 2 * hole + 1;
                if child + 1 < heap.len() && heap[child + 1] < heap[child] {
                    child += 1;
                }
                if last <= heap[child] {
                    break;
                }
                heap[hole] = heap[child];
                hole = child;
            }
            heap[hole] = last;
        }
        Some([(least >> 64) as u32, (least >> 32) as u32, least as u32])
    }
}

#[cfg(test)]
mod tests {
    use super::PriorityQueue;
    use std::cmp::Reverse;
    use std::collections::BinaryHeap;

    #[test]
    fn it_agrees_with_the_standard_heap() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut queue = PriorityQueue::default();
        let mut standard = BinaryHeap::new();
        for _ in 0..5000 {
            if rng.u8(..5) < 3 {
                let triple = [rng.u32(..9), rng.u32(..3), rng.u32(..)];
                queue.push(triple);
                standard.push(Reverse(triple));
            } else {
                assert_eq!(queue.pop().map(Reverse), standard.pop());
            }
        }
    }
}
