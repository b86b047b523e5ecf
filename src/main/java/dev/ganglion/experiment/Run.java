package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.internal.Algorithms;
import dev.ganglion.experiment.internal.StepLoop;
import dev.ganglion.experiment.internal.theory.Measures;
import dev.ganglion.internal.Message;
import dev.ganglion.metrics.Scorer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One simulation on one signal: the loop, its score, and those who watch it. */
public final class Run {
  private static final long NEVER = -1;

  /** Watches a run. It reads the run and its probes, and changes nothing. */
  public interface Observer {
    /** Called after each step. */
    void stepped();

    /** Called once after the last step, also of a run that was cut short. */
    default void finished() {}
  }

  private final Simulation simulation;
  private final Feed feed;
  private final long firstStep;
  private final double[] sample;
  private final @Nullable Scorer scorer;
  private final @Nullable Probe forecast;
  private final ForecastError forecastError;
  private final Measures measures;
  private final List<Observer> companions = new ArrayList<>();
  private final List<Observer> observers = new ArrayList<>();
  private final List<ObjIntConsumer<Stage.Settle>> tracers = new ArrayList<>();
  private final boolean phased;
  private final Map<String, Long> phaseSteps = new LinkedHashMap<>();
  private long tracedStep = NEVER;

  /** Prepares a run. It is scored if the signal has true states and the circuit has labels. */
  public Run(Simulation simulation, Feed feed) {
    this.simulation = simulation;
    this.feed = feed;
    firstStep = simulation.steps();
    feed.endWithPhasesOf(simulation);
    phased = simulation.phase().isPresent();
    sample = new double[feed.width()];
    Circuit circuit = simulation.circuit();
    boolean asked = feed.hasTruth() && feed.origin().kind() != Origin.Kind.GENERATED;
    if (asked && circuit.output().isEmpty()) {
      throw Message.of(
              "%s: %s needs a circuit with an \"output\"", circuit.name(), Message.setting("truth"))
          .error();
    }
    boolean labelled = feed.hasTruth() && states() > 1 && Theory.of(circuit).givesLabels();
    scorer = asked || labelled ? new Scorer() : null;
    measures = new Measures(simulation);
    forecast = circuit.forecast().map(port -> simulation.probe(port.toString())).orElse(null);
    forecastError = new ForecastError(sample.length);
  }

  /** Adds an observer, before the run. The order in which they are added does not matter. */
  public void observe(Observer observer) {
    observers.add(observer);
  }

  /** Adds a computation that observers may read, and that therefore steps before them. */
  void accompany(Observer companion) {
    companions.add(companion);
  }

  /** Adds a listener to the settling of one step, as in {@link Simulation#trace}. */
  public void trace(long step, ObjIntConsumer<Stage.Settle> listener) {
    if (circuit().settleBlocks().isEmpty()) {
      throw new InputException(circuit().name() + ": has no settle block to trace");
    }
    long length = feed.length().orElse(Long.MAX_VALUE);
    if (step < firstStep || step - firstStep >= length) {
      throw new InputException(
          "cannot trace step %s: the run takes the steps from %s%s"
              .formatted(
                  step,
                  firstStep,
                  length == Long.MAX_VALUE ? "" : " to " + (firstStep + length - 1)));
    }
    if (tracedStep != NEVER && tracedStep != step) {
      throw new IllegalStateException("a run traces one step only");
    }
    tracedStep = step;
    tracers.add(listener);
  }

  /**
   * Runs to the end of the signal, or of the circuit's phases unless the feed was given a number of
   * steps. An observer or the signal may end it by throwing.
   */
  public void execute() {
    execute(() -> {});
  }

  /**
   * Runs, and calls an action whenever all observers have seen a step: to save, or to stop.
   *
   * @hidden
   */
  public void execute(Runnable betweenSteps) {
    Observer[] watching =
        Stream.concat(companions.stream(), observers.stream()).toArray(Observer[]::new);
    Runnable afterStep =
        () -> {
          for (Observer observer : watching) {
            observer.stepped();
          }
          betweenSteps.run();
        };
    StepLoop.run(feed, sample, this::takeStep, scorer, afterStep);
  }

  private int takeStep(double[] input) {
    if (phased) {
      simulation.phase().ifPresent(name -> phaseSteps.merge(name, 1L, Long::sum));
    }
    if (simulation.steps() == tracedStep) {
      simulation.trace(input, (block, round) -> tracers.forEach(t -> t.accept(block, round)));
    } else {
      simulation.step(input);
    }
    measures.stepped();
    for (int channel = 0; forecast != null && channel < input.length; channel++) {
      forecastError.add(channel, feed.raw(channel), forecast(channel));
    }
    return scorer == null ? 0 : simulation.label();
  }

  /** Tells the observers that no step follows, however {@link #execute} ended. */
  public void finish() {
    RuntimeException first = null;
    for (Observer observer : observers) {
      try {
        observer.finished();
      } catch (OutputClosedException gone) {
        // The other observers still have their files to complete.
      } catch (RuntimeException e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  /** The simulation, to be read only. */
  public Simulation simulation() {
    return simulation;
  }

  /** The circuit, as adapted to the signal. */
  public Circuit circuit() {
    return simulation.circuit();
  }

  /** The signal: the last sample's raw values and true state, the sample rate and the length. */
  public Feed feed() {
    return feed;
  }

  /** The number of this run's first step, which is 0 unless it was resumed. */
  public long firstStep() {
    return firstStep;
  }

  /** The number of steps in this run, without those before a checkpoint. */
  public long stepsTaken() {
    return simulation.steps() - firstStep;
  }

  /** The number of the step just taken. */
  public long step() {
    return simulation.steps() - 1;
  }

  /** One channel of the last sample, as the circuit took it. */
  public double sample(int channel) {
    return sample[channel];
  }

  /** The number of labels that the circuit can give; 0 without an output. */
  public int states() {
    return circuit().output().map(name -> circuit().population(name).size()).orElse(0);
  }

  /** What the circuit predicted for the last sample before it saw it, in the signal's units. */
  public double forecast(int channel) {
    if (forecast == null) {
      throw new InputException(circuit().name() + ": has no \"forecast\"");
    }
    return feed.inSignalUnits(channel, forecast.get(channel));
  }

  /**
   * The circuit's measures and claims, as they are after the latest step.
   *
   * @hidden
   */
  public Measures measures() {
    return measures;
  }

  /** The scores of this run's samples, if it is scored. */
  public Optional<Scorer> scorer() {
    return Optional.ofNullable(scorer);
  }

  /** The error of the forecasts in this run, if the circuit makes any. */
  public Optional<ForecastError> forecastError() {
    return forecast == null ? Optional.empty() : Optional.of(forecastError);
  }

  /** Each spiking population's mean rate in Hz, if the circuit has a time step, taken as ms. */
  public Map<String, Double> firingRates() {
    Map<String, Double> rates = new LinkedHashMap<>();
    Double dt = circuit().parameters().get("dt");
    if (dt != null) {
      double seconds = simulation.steps() * dt / 1000;
      simulation
          .spikeCounts()
          .forEach(
              (name, count) ->
                  rates.put(name, count / seconds / circuit().population(name).size()));
    }
    return rates;
  }

  /**
   * The steps that this run has spent in each of the circuit's phases, in order of their first.
   *
   * @since 0.2
   */
  public Map<String, Long> phaseSteps() {
    return Collections.unmodifiableMap(phaseSteps);
  }

  /** The models as learned so far; none without predictors, or past 200 poles. */
  public List<LearnedModel> models() {
    return Algorithms.models(circuit(), simulation::weights).stream()
        .map(LearnedModel::of)
        .toList();
  }

  /** The simulation's state, with the scaling and the place in the signal. */
  public Checkpoint checkpoint() {
    return measures.attachTo(feed.attachTo(simulation.checkpoint()));
  }
}
