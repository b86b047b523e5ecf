package dev.ganglion.segment.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/** All that was learned from some recordings, which is enough to label others. */
public final class States {
  final List<String> channels;
  final Scaling scaling;
  final StateModel model;

  /** The model's state for each label. */
  final int[] order;

  /** The evidence for several states, where 1 is more than chance mostly gives. */
  final double strength;

  States(List<String> channels, Scaling scaling, StateModel model, int[] order, double strength) {
    this.channels = channels;
    this.scaling = scaling;
    this.model = model;
    this.order = order;
    this.strength = strength;
  }

  /** Labels, with the states that they stand for and what the user should know of them. */
  public static final class Result {
    public final States states;
    public final List<String> warnings;
    private final Labelling labelling;

    private Result(States states, Labelling labelling, Dataset data) {
      this.states = states;
      this.labelling = labelling.keeping(states.order);
      warnings = new ArrayList<>(data.warnings);
    }

    public int[] labels() {
      return labelling.labels;
    }

    /** How evenly a segment supports its label, times how far the number of states is believed. */
    public double confidence(int start, int end) {
      double doubt = 1 / (1 + Math.pow(states.strength, 4));
      return states.count() == 1 ? doubt : (1 - doubt) * labelling.agreement(start, end);
    }
  }

  /** Finds the wanted number of states, or as many as there seem to be if that is 0. */
  public static Result learn(
      Dataset data, int wanted, int shortest, long seed, DoubleConsumer progress) {
    Scaling scaling = Scaling.measure(data.samples);
    Runnable stepped = counter(3.5 * data.length() + ShortStates.FEWEST_STEPS, progress);
    Search.Finding found =
        new Search(scaling.apply(data.samples), scaling, wanted, shortest, seed, stepped).find();
    Labelling labelling = found.labelling();
    States states =
        new States(data.channels, scaling, labelling.model, labelling.order(), found.strength());
    Result result = new Result(states, labelling, data);
    List<String> unused = new ArrayList<>(data.channels);
    scaling.channels().forEach(channel -> unused.remove(data.channels.get(channel.index())));
    if (!unused.isEmpty()) {
      result.warnings.add(
          "left out for having no noise, like a marker or a clock: " + String.join(", ", unused));
    }
    if (wanted != 1 && data.length() < Search.FEWEST_SAMPLES) {
      result.warnings.add(
          "under " + Search.FEWEST_SAMPLES + " samples are too few to tell states apart");
    } else if (states.count() < wanted) {
      result.warnings.add(
          "only %d of the %d states could be told apart".formatted(states.count(), wanted));
    } else if (states.count() > 1 && states.strength < 1.1) {
      result.warnings.add(
          "the result is weak: two of the states differ about as much as parts of one state do by chance");
    } else if (states.count() == 1 && states.strength > 0.9) {
      result.warnings.add("the result is weak: a second state was nearly accepted");
    }
    return result;
  }

  /** Labels other recordings, and learns nothing from them. */
  public Result label(Dataset data, int shortest, DoubleConsumer progress) {
    data.warnings.addAll(check(data.channels));
    Labelling labelling =
        new Labelling(
            model, scaling.apply(data.samples), shortest, counter(data.length(), progress));
    return new Result(this, labelling, data);
  }

  /** Refuses a signal of another width, and returns a warning if its channels have other names. */
  public List<String> check(List<String> signal) {
    List<String> warnings = new ArrayList<>();
    Dataset.compare("the signal", signal, "the training signal", channels, warnings);
    return warnings;
  }

  private static Runnable counter(double expected, DoubleConsumer progress) {
    long[] steps = {0};
    return () -> {
      if (++steps[0] % 4096 == 0) {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException();
        }
        progress.accept(Math.min(0.99, steps[0] / expected));
      }
    };
  }

  /** Labels each sample from the past alone: the forward half of {@link Labelling}. */
  public ToIntFunction<double[]> live(int shortest) {
    UnaryOperator<double[]> filter = scaling.start();
    UnaryOperator<double[]> circuit = model.start();
    double[] behind = new double[count()];
    return new ToIntFunction<>() {
      private int label;
      private long age;

      @Override
      public int applyAsInt(double[] sample) {
        double[] evidence = circuit.apply(filter.apply(sample));
        int best = label;
        Arrays.setAll(behind, k -> Math.max(behind[k], -model.penalty()) + evidence[order[k]]);
        for (int k = 0; k < behind.length; k++) {
          best = behind[k] > behind[best] ? k : best;
        }
        double lead = behind[best];
        Arrays.setAll(behind, k -> behind[k] - lead);
        if (best != label && (age == 0 || age >= shortest)) {
          label = best;
          age = 0;
        }
        age++;
        return label;
      }
    };
  }

  public int count() {
    return order.length;
  }

  public List<String> channels() {
    return channels;
  }

  public List<Integer> channelsUsed() {
    return scaling.channels().stream().map(Scaling.Channel::index).toList();
  }

  /** The name of the circuit that gives the evidence. */
  public String circuit() {
    return model instanceof ShapeModel ? "shapes" : "adaptive";
  }
}
