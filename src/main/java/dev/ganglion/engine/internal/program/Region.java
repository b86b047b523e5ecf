package dev.ganglion.engine.internal.program;

/**
 * Where a list of numbers lives: {@code rows} rows of {@code length} values, each in an array of
 * its own from {@code offset}. Only dense synapses have several rows, namely one a sender.
 *
 * @param stride if above 0, each row is cut into {@link Slice}s of this length, with an array each
 */
public record Region(int array, int offset, int length, int rows, int stride) {
  /** The length of a region that fills an array whose size depends on the seed. */
  public static final int WIRED = -1;

  public Real.Cell at(Int index) {
    return at(Int.zero(), index);
  }

  public Real.Cell at(Int row, Int index) {
    Int first = row.plus(Int.of(array));
    if (stride == 0) {
      return new Real.Cell(first, index.plus(Int.of(offset)));
    }
    if (index instanceof Int.InSlice neuron && neuron.slice().stride() == stride) {
      return new Real.Cell(row.plus(Int.of(array(neuron.slice()))), neuron.place());
    }
    Int slice = index.apply(Int.Operation.DIVIDE, Int.of(stride));
    return new Real.Cell(
        slice.times(rows).plus(first), index.apply(Int.Operation.REMAINDER, Int.of(stride)));
  }

  /** The array of one slice's first row. */
  public int array(Slice slice) {
    return array + slice.number() * rows;
  }

  /** The k-th value, counted on through all the rows. */
  public Real.Cell cell(int k) {
    return new Real.Cell(Int.of(arrayOf(k)), Int.of(indexOf(k)));
  }

  /** The k-th value as a region of its own. */
  public Region only(int k) {
    return new Region(arrayOf(k), indexOf(k), 1, 1, 0);
  }

  public Real.Cell first() {
    return cell(0);
  }

  public int size(Memory memory) {
    return length == WIRED ? memory.reals[array].length : length * rows;
  }

  public double get(Memory memory, int k) {
    return memory.reals[arrayOf(k)][indexOf(k)];
  }

  public void set(Memory memory, int k, double value) {
    memory.reals[arrayOf(k)][indexOf(k)] = value;
  }

  private int arrayOf(int k) {
    return array + (rows == 1 ? 0 : k / length) + (stride == 0 ? 0 : k % length / stride * rows);
  }

  private int indexOf(int k) {
    int column = rows == 1 ? k : k % length;
    return stride == 0 ? offset + column : column % stride;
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
