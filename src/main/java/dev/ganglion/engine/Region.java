package dev.ganglion.engine;

/**
 * Where a list of numbers lives: {@code length} values from {@code offset} in each of {@code
 * arrays} consecutive arrays. Only dense synapses use more than one, namely one a sender.
 */
record Region(int array, int offset, int length, int arrays) {
  /** The length of a region that fills an array whose size depends on the seed. */
  static final int WIRED = -1;

  Real.Cell at(Int index) {
    return new Real.Cell(Int.of(array), index.plus(Int.of(offset)));
  }

  Real.Cell at(Int row, Int index) {
    return new Real.Cell(row.plus(Int.of(array)), index.plus(Int.of(offset)));
  }

  Real.Cell first() {
    return at(Int.zero());
  }

  int size(Memory memory) {
    return length == WIRED ? memory.reals[array].length : length * arrays;
  }

  double get(Memory memory, int k) {
    return arrays == 1
        ? memory.reals[array][offset + k]
        : memory.reals[array + k / length][offset + k % length];
  }

  void set(Memory memory, int k, double value) {
    if (arrays == 1) {
      memory.reals[array][offset + k] = value;
    } else {
      memory.reals[array + k / length][offset + k % length] = value;
    }
  }

  /** Where a list of integers lives. */
  record Ints(int array, int offset, int length) {
    Int.Cell at(Int index) {
      return new Int.Cell(array, index.plus(Int.of(offset)));
    }

    int get(Memory memory, int k) {
      return memory.ints[array][offset + k];
    }

    Int.Cell first() {
      return at(Int.zero());
    }
  }
}
