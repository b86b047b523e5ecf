package dev.ganglion.circuit;

import dev.ganglion.circuit.internal.wiring.Chances;
import dev.ganglion.circuit.internal.wiring.Partners;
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

  /**
   * Whether the pairs depend on the seed.
   *
   * @since 0.2
   */
  default boolean isRandom() {
    return this instanceof Probability || this instanceof Degree;
  }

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
      new Chances(probability, shape).draw(stream, visitor);
    }

    @Override
    public String toString() {
      return "with probability " + probability;
    }
  }

  /**
   * The same number of different partners for every neuron on one side, drawn at random.
   *
   * @param inputs whether each receiver draws senders; if not, each sender draws receivers
   * @param where how likely a pair is to be drawn, from 0 to 1
   * @since 0.2
   */
  record Degree(int count, boolean inputs, Expression where) implements Connectivity {
    @Override
    public void forEach(Shape shape, long[] stream, Visitor visitor) {
      Partners.draw(this, shape, stream, visitor);
    }

    @Override
    public String toString() {
      String among = where.equals(new Constant(1)) ? "" : " where " + where;
      return count + (inputs ? " inputs a receiver" : " outputs a sender") + among;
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
