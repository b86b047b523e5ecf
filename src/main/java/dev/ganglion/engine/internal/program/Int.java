package dev.ganglion.engine.internal.program;

/** An index or a count in a program. */
public sealed interface Int {
  record Constant(int value) implements Int {}

  /** An element of one of the memory's integer arrays; also the target of a store. */
  record Cell(int array, Int index) implements Int {
    /** The value of a cell at a fixed place. */
    public int get(Memory memory) {
      return memory.ints[array][((Constant) index).value()];
    }

    public void set(Memory memory, int value) {
      memory.ints[array][((Constant) index).value()] = value;
    }
  }

  record Local(int number) implements Int {}

  /** The low bits of the step number. Differences and ring positions survive its overflow. */
  record Tick() implements Int {}

  /** Where an array is next not 0, or else the end. This is far quicker than a loop that tests. */
  record FirstMarked(int array, Int from, Int to) implements Int {}

  /** A neuron that is known to lie in a slice, so that its cells are found without a division. */
  record InSlice(Slice slice, Int place) implements Int {
    Int index() {
      return new Apply(Operation.ADD, place, of(slice.from()));
    }
  }

  record Apply(Operation operation, Int left, Int right) implements Int {}

  enum Operation {
    ADD("(%s + %s)"),
    SUBTRACT("(%s - %s)"),
    MULTIPLY("(%s * %s)"),
    DIVIDE("(%s / %s)"),
    REMAINDER("(%s %% %s)"),
    MASK("(%s & %s)"),
    MIN("Math.min(%s, %s)");

    final String java;

    Operation(String java) {
      this.java = java;
    }

    int apply(int a, int b) {
      return switch (this) {
        case ADD -> a + b;
        case SUBTRACT -> a - b;
        case MULTIPLY -> a * b;
        case DIVIDE -> a / b;
        case REMAINDER -> a % b;
        case MASK -> a & b;
        case MIN -> Math.min(a, b);
      };
    }
  }

  static Int zero() {
    return new Constant(0);
  }

  static Int one() {
    return new Constant(1);
  }

  static Int of(int value) {
    return new Constant(value);
  }

  default Int plus(Int other) {
    return other.equals(zero()) ? this : apply(Operation.ADD, other);
  }

  default Int minus(Int other) {
    return other.equals(zero()) ? this : apply(Operation.SUBTRACT, other);
  }

  default Int times(int factor) {
    return factor == 1 ? this : apply(Operation.MULTIPLY, of(factor));
  }

  default Int mask(int bits) {
    return bits == 0 ? zero() : apply(Operation.MASK, of(bits));
  }

  default Int atMost(int bound) {
    return apply(Operation.MIN, of(bound));
  }

  default Int apply(Operation operation, Int other) {
    return this instanceof Constant a && other instanceof Constant b
        ? of(operation.apply(a.value(), b.value()))
        : new Apply(operation, this, other);
  }
}
