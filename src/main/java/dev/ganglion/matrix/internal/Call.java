package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.util.List;

/**
 * A function's name and arguments, with the checks that functions share.
 *
 * @param text the call as it is written
 * @param skipped whether {@code []} stood second, as in {@code max(A, [], 2)}; it is no argument
 */
record Call(String name, String text, List<Term> arguments, boolean skipped, Workspace workspace) {
  Term get(int index) {
    return arguments.get(index);
  }

  int count() {
    return arguments.size();
  }

  Term getOr(int index, double fallback) {
    return index < count() ? get(index) : Term.constant(fallback);
  }

  Term vector(int index) {
    return require(get(index).isVector(), "a vector", index);
  }

  Term square(int index) {
    return require(get(index).rows() == get(index).columns(), "a square matrix", index);
  }

  private Term require(boolean holds, String what, int index) {
    if (!holds) {
      throw new InputException(name + " needs " + what + ", not " + get(index).size());
    }
    return get(index);
  }

  /** An argument that is a size. */
  int length(int index) {
    return get(index).whole("a size", 1, Term.MOST_ENTRIES);
  }

  /** Zeros of the size that the arguments give: rows and columns, both in a vector, or one side. */
  Term sized(int from) {
    if (from == count()) {
      return Term.constant(0);
    }
    Term first = get(from);
    if (count() == from + 1 && first.entries() == 2 && first.isConstant()) {
      List<Term> sides =
          List.of(Term.constant(first.value.get(0)), Term.constant(first.value.get(1)));
      return new Call(name, text, sides, false, workspace).sized(0);
    }
    return Term.constant(Term.allocate(length(from), length(count() - 1)));
  }
}
