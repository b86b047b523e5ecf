package dev.ganglion.engine.internal.program;

/**
 * Where a list of numbers lives: {@code length} values from {@code offset} in each of {@code
 * arrays} consecutive arrays. Only dense synapses use more than one, namely one a sender.
 */
public record Region(int array, int offset, int length, int arrays) {
  /** The length of a region that fills an array whose size depends on the seed. */
  public static final int WIRED = -1;

  public Real.Cell at(Int index) {
    return new Real.Cell(Int.of(array), index.plus(Int.of(offset)));
  }

  public Real.Cell at(Int row, Int index) {
    return new Real.Cell(row.plus(Int.of(array)), index.plus(Int.of(offset)));
  }

  /** The k-th value, counted on through all the arrays. */
  public Real.Cell cell(int k) {
    return arrays == 1 ? at(Int.of(k)) : at(Int.of(k / length), Int.of(k % length));
  }

  public Real.Cell first() {
    return at(Int.zero());
  }

  public int size(Memory memory) {
    return length == WIRED ? memory.reals[array].length : length * arrays;
  }

  public double get(Memory memory, int k) {
    return arrays == 1
        ? memory.reals[array][offset + k]
        : memory.reals[array + k / length][offset + k % length];
  }

  public void set(Memory memory, int k, double value) {
    if (arrays == 1) {
      memory.reals[array][offset + k] = value;
    } else {
      memory.reals[array + k / length][offset + k % length] = value;
    }
  }

  /** Where a list of integers lives. */
  public record Ints(int array, int offset, int length) {
    public Int.Cell at(Int index) {
      return new Int.Cell(array, index.plus(Int.of(offset)));
    }

    public int get(Memory memory, int k) {
      return memory.ints[array][offset + k];
    }

    public void set(Memory memory, int k, int value) {
      memory.ints[array][offset + k] = value;
    }

    public Int.Cell first() {
      return at(Int.zero());
    }
  }
}
