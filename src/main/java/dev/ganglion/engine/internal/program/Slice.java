package dev.ganglion.engine.internal.program;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A range of a population's neurons that has arrays of its own, so that threads write no common
 * cache line. Code for a slice counts its neurons from 0.
 *
 * @param stride the length of every slice but the last; 0 for a population that is taken whole
 */
public record Slice(int number, int stride, int length) {
  public static Slice whole(int size) {
    return new Slice(0, 0, size);
  }

  /** So many slices of nearly the same length. A single one is the whole. */
  public static List<Slice> of(int size, int count) {
    int stride = (size + count - 1) / count;
    return count == 1
        ? List.of(whole(size))
        : IntStream.range(0, (size + stride - 1) / stride)
            .mapToObj(k -> new Slice(k, stride, Math.min(stride, size - k * stride)))
            .toList();
  }

  public boolean isWhole() {
    return stride == 0;
  }

  /** The index of its first neuron in the population. */
  public int from() {
    return number * stride;
  }

  /** The neuron at a place in this slice. */
  public Int neuron(Int place) {
    return isWhole() ? place : new Int.InSlice(this, place);
  }

  /** The place of one of its neurons. */
  public Int place(Int neuron) {
    if (neuron instanceof Int.InSlice own && own.slice().equals(this)) {
      return own.place();
    }
    return isWhole() ? neuron : new Int.Apply(Int.Operation.SUBTRACT, neuron, Int.of(from()));
  }
}
