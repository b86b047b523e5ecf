package dev.ganglion.circuit;

import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import java.util.List;
import java.util.Map;

/** Which pairs of neurons have a synapse. Its {@code toString} is a short description. */
public sealed interface Connectivity {
  /** Receives the pairs. */
  @FunctionalInterface
  interface Visitor {
    /** Takes one pair. */
    void connect(int receiver, int sender);
  }

  /** The numbers of neurons on both sides, and the parameters that formulas read. */
  record Shape(int receivers, int senders, Map<String, Double> parameters) {}

  /** Visits the pairs by sender and then by receiver, drawing from {@code stream[0]} if needed. */
  void forEach(Shape shape, long[] stream, Visitor visitor);

  /** The patterns that have a name. */
  enum Pattern implements Connectivity {
    /** Every pair. */
    ALL("all"),
    /** Pairs with i = j. */
    ONE_TO_ONE("one-to-one"),
    /** Pairs with i &ne; j. */
    OTHERS("others");

    private final String word;

    Pattern(String word) {
      this.word = word;
    }

    @Override
    public void forEach(Shape shape, long[] stream, Visitor visitor) {
      for (int j = 0; j < shape.senders(); j++) {
        if (this == ONE_TO_ONE) {
          visitor.connect(j, j);
          continue;
        }
        for (int i = 0; i < shape.receivers(); i++) {
          if (this == ALL || i != j) {
            visitor.connect(i, j);
          }
        }
      }
    }

    @Override
    public String toString() {
      return word;
    }
  }

  /** The pairs for which a condition on {@code i} and {@code j} holds. */
  record Condition(Expression condition) implements Connectivity {
    @Override
    public void forEach(Shape shape, long[] stream, Visitor visitor) {
      // A truth value is a probability of 0 or 1, for which nothing is drawn.
      new Probability(condition).forEach(shape, stream, visitor);
    }

    @Override
    public String toString() {
      return "where " + condition;
    }
  }

  /** Each pair by chance. The probability may depend on {@code i} and {@code j}. */
  record Probability(Expression probability) implements Connectivity {
    @Override
    public void forEach(Shape shape, long[] stream, Visitor visitor) {
      Expression folded = probability.fold(shape.parameters());
      if (folded instanceof Constant constant) {
        leapOverGaps(constant.value(), shape, stream, visitor);
        return;
      }
      for (int j = 0; j < shape.senders(); j++) {
        for (int i = 0; i < shape.receivers(); i++) {
          double chance = at(folded, i, j, stream);
          if (chance >= 1 || (chance > 0 && Arithmetic.uniform(stream, 0) < chance)) {
            visitor.connect(i, j);
          }
        }
      }
    }

    /** The gaps between synapses are geometric, so the cost follows synapses and not pairs. */
    private static void leapOverGaps(double chance, Shape shape, long[] stream, Visitor visitor) {
      if (chance <= 0) {
        return;
      }
      long pairs = (long) shape.receivers() * shape.senders();
      double logMiss = StrictMath.log1p(-chance);
      for (long pair = 0; ; pair++) {
        double gap = StrictMath.log(1 - Arithmetic.uniform(stream, 0)) / logMiss;
        if (gap >= (double) (pairs - pair)) {
          return;
        }
        pair += (long) gap;
        visitor.connect((int) (pair % shape.receivers()), (int) (pair / shape.receivers()));
      }
    }

    @Override
    public String toString() {
      return "with probability " + probability;
    }
  }

  /** The listed pairs, sorted by sender and then by receiver. */
  record Listed(List<Pair> pairs) implements Connectivity {
    @Override
    public void forEach(Shape shape, long[] stream, Visitor visitor) {
      pairs.forEach(pair -> visitor.connect(pair.receiver(), pair.sender()));
    }

    @Override
    public String toString() {
      return pairs.size() + " listed";
    }
  }

  /** The two ends of a synapse. */
  record Pair(int receiver, int sender) {}

  /** The value for one pair of a formula whose parameters are already folded. */
  static double at(Expression formula, int receiver, int sender, long[] stream) {
    return formula.evaluate(name -> name.equals("i") ? receiver : sender, stream);
  }
}
