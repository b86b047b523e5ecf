package dev.ganglion.experiment.internal.verify;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.ParameterRange;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.Verification;
import dev.ganglion.experiment.Verification.Counterexample;
import dev.ganglion.experiment.Workers;
import dev.ganglion.experiment.internal.Summary;
import dev.ganglion.experiment.internal.theory.Reference;
import dev.ganglion.experiment.internal.verify.Trial.Failure;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.Seeds;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One search for a counterexample. Set the fields, then run it. An interrupt cancels it. */
public final class Verifier {
  private static final int MOST_CASES = 1_000_000;
  private static final int CASES_OF_OWN_INPUTS = 20;
  private static final int CASES_OF_USUAL_INPUTS = 100;
  private static final long STEPS_OF_USUAL_INPUTS = 200;

  public List<ParameterRange> ranges = List.of();
  public @Nullable Integer cases;

  /** That of the first case. Each further one has the next. */
  public long seed;

  public @Nullable Double tolerance;

  /** The kinds that the cases take in turn; if empty, those that suit the circuit. */
  public List<Inputs> inputs = List.of();

  public boolean extreme;

  /** Opens the user's signal anew for each case, from any thread. */
  public @Nullable Supplier<Origin> signal;

  public Feed.Plan plan = new Feed.Plan(null, null, null, null);
  public Consumer<String> notices = notice -> {};
  public Backend backend = Backend.COMPILED;
  public Workers workers =
      new Workers(Runtime.getRuntime().availableProcessors(), (done, all) -> {});

  private record Case(long seed, Inputs inputs, Map<String, Double> parameters) {}

  /**
   * How a case ended. It passed if all are absent.
   *
   * @param refusal of its parameters, which leaves the case out
   * @param error in the theory or the signal, which ends the search
   */
  private record Outcome(
      @Nullable InputException refusal,
      @Nullable InputException error,
      Optional<Failure> failure) {}

  private final Thread caller = Thread.currentThread();
  private CircuitFile file;
  private List<Inputs> kinds = List.of();
  private @Nullable Simulator shared;

  public Verifier(CircuitFile file) {
    this.file = file;
  }

  public Verification run() {
    if (signal != null) {
      try (Origin origin = signal.get()) {
        file = file.withInputWidth(origin.width());
      }
    }
    Circuit circuit = file.load();
    Theory theory = Theory.of(circuit);
    ParameterRange.requireIn(circuit, ranges);
    tolerance = tolerance == null ? null : Comparison.tolerance(circuit, tolerance);
    kinds = kinds(circuit);
    circuit.notices().forEach(notices);
    List<String> notes = new ArrayList<>();
    List<String> checked = checked(circuit, notes);
    boolean own = kinds.contains(Inputs.TEST);
    int count =
        cases != null
            ? cases
            : (int) theory.testCases().orElse(own ? CASES_OF_OWN_INPUTS : CASES_OF_USUAL_INPUTS);
    if (count < 1 || count > MOST_CASES) {
      throw Message.of(
              "%s must be from 1 to %s, not %s", Message.setting("cases"), MOST_CASES, count)
          .error();
    }
    shared = ranges.isEmpty() ? Simulator.of(circuit, backend) : null;
    AtomicInteger firstFailed = new AtomicInteger(count);
    List<Outcome> outcomes =
        workers.map(
            count,
            k -> {
              Outcome outcome =
                  k > firstFailed.get()
                      ? new Outcome(null, null, Optional.empty())
                      : attempt(draw(k));
              if (outcome.error() != null || outcome.failure().isPresent()) {
                firstFailed.accumulateAndGet(k, Math::min);
              }
              return outcome;
            });
    int first = firstFailed.get();
    List<Outcome> reached = outcomes.subList(0, Math.min(count, first + 1));
    Outcome last = reached.get(reached.size() - 1);
    if (last.error() != null) {
      throw last.error();
    }
    List<InputException> refusals =
        reached.stream().map(Outcome::refusal).filter(Objects::nonNull).toList();
    if (refusals.size() == reached.size()) {
      throw ranges.isEmpty()
          ? refusals.get(0)
          : Message.of(
                  "the circuit refuses the parameters of all %s cases, as in %s: %s",
                  reached.size(), draw(0).parameters(), refusals.get(0))
              .error();
    }
    if (!refusals.isEmpty()) {
      notes.add(
          "%s more case(s) had parameters that the circuit refuses, as in: %s"
              .formatted(refusals.size(), refusals.get(0).getMessage()));
    }
    Optional<Counterexample> found =
        last.failure().map(failure -> shrink(circuit, draw(first), failure));
    return new Verification(reached.size() - refusals.size(), checked, List.copyOf(notes), found);
  }

  private List<Inputs> kinds(Circuit circuit) {
    boolean drawsNone = signal != null || circuit.inputWidth() == 0;
    boolean own = drawsNone || Theory.of(circuit).drawsInputs();
    List<Inputs> chosen = !inputs.isEmpty() ? inputs : own ? List.of(Inputs.TEST) : Inputs.USUAL;
    List<Inputs> all =
        Stream.concat(chosen.stream(), Inputs.EXTREME.stream().filter(k -> extreme))
            .distinct()
            .toList();
    if (drawsNone && !all.equals(List.of(Inputs.TEST))) {
      throw Message.of(
              "%s and %s choose inputs to draw, but %s",
              Message.setting("inputs"),
              Message.setting("extreme"),
              signal != null ? "a signal is given" : circuit.name() + " takes none")
          .error();
    }
    if (!own && all.contains(Inputs.TEST)) {
      throw new InputException(circuit.source() + ": it draws no inputs under \"test\"");
    }
    return all;
  }

  private List<String> checked(Circuit circuit, List<String> notes) {
    Theory theory = Theory.of(circuit);
    List<String> checked = new ArrayList<>();
    if (theory.testsClosedForm()) {
      checked.add("the closed form");
    } else if (theory.hasClosedForm()) {
      notes.add("the closed form is not checked, as the circuit's \"test\" asks");
    }
    theory.claims("always").forEach(claim -> checked.add("always " + claim));
    if (kinds.contains(Inputs.TEST)) {
      theory.claims("finally").forEach(claim -> checked.add("finally " + claim));
    }
    if (!theory.claims("finally").isEmpty() && !kinds.equals(List.of(Inputs.TEST))) {
      notes.add(
          "the \"finally\" claims are not checked on arbitrary inputs, only on a signal or on those that the circuit draws under \"test\"");
    }
    if (checked.isEmpty()) {
      throw new InputException(
          "%s: nothing to verify: %s"
              .formatted(
                  circuit.source(),
                  notes.isEmpty()
                      ? "it has no \"closedForm\" and no \"claims\""
                      : String.join("; ", notes)));
    }
    return List.copyOf(checked);
  }

  /** The second and the third case take the ends of the ranges, where theories most often fail. */
  private Case draw(int index) {
    Map<String, Double> parameters = new LinkedHashMap<>();
    for (ParameterRange range : ranges) {
      List<Double> values = range.values();
      double drawn = range.draw(Seeds.stream(Seeds.derive(seed, range.name().hashCode()), index));
      parameters.put(
          range.name(),
          index == 1 ? values.get(0) : index == 2 ? values.get(values.size() - 1) : drawn);
    }
    return new Case(seed + index, kinds.get(index % kinds.size()), parameters);
  }

  private Outcome attempt(Case drawn) {
    Simulation simulation;
    try {
      Simulator simulator =
          shared != null ? shared : Simulator.of(file.with(drawn.parameters()).load(), backend);
      simulation = simulator.start(drawn.seed());
      if (signal != null && simulation.circuit().inputWidth() != file.inputWidth()) {
        throw new InputException("these parameters change the number of input channels");
      }
    } catch (InputException refusal) {
      return new Outcome(refusal, null, Optional.empty());
    }
    Circuit circuit = simulation.circuit();
    try (Origin origin = origin(circuit, drawn)) {
      Run run = new Run(simulation, new Feed(origin, circuit, plan, notice -> {}));
      Comparison comparison = null;
      if (Theory.of(circuit).testsClosedForm()) {
        // Rounding grows with the values, so huge ones are held to their leading digits.
        boolean relative = drawn.inputs() == Inputs.HUGE || drawn.inputs() == Inputs.OUTLIERS;
        comparison =
            new Comparison(
                run,
                Reference.closedForm(simulation),
                Comparison.tolerance(circuit, tolerance),
                relative);
      }
      return new Outcome(
          null,
          null,
          new Trial(run, comparison).execute(drawn.inputs() == Inputs.TEST, this::stopIfAsked));
    } catch (InputException e) {
      String parameters = drawn.parameters().isEmpty() ? "" : " and " + drawn.parameters();
      InputException error =
          signal != null
              ? e
              : Message.of(
                      "%s (on %s inputs, with seed %s%s)",
                      e, drawn.inputs(), drawn.seed(), parameters)
                  .error();
      return new Outcome(null, error, Optional.empty());
    }
  }

  private void stopIfAsked() {
    if (caller.isInterrupted()) {
      throw new CancellationException("the verification was interrupted");
    }
  }

  private Origin origin(Circuit circuit, Case drawn) {
    if (drawn.inputs() == Inputs.TEST) {
      return signal != null ? signal.get() : Origin.ofTest(circuit, drawn.seed());
    }
    long steps = Theory.of(circuit).testSteps().orElse(STEPS_OF_USUAL_INPUTS);
    return Origin.drawn(
        drawn.inputs() + " inputs", () -> drawn.inputs().draw(circuit, drawn.seed()), steps);
  }

  private Counterexample shrink(Circuit circuit, Case failed, Failure original) {
    Map<String, Double> parameters = new LinkedHashMap<>(failed.parameters());
    Case simple = new Case(failed.seed(), failed.inputs(), parameters);
    for (ParameterRange range : ranges) {
      String name = range.name();
      double nearest =
          Shrinker.nearest(
              range,
              Objects.requireNonNull(circuit.parameters().get(name)),
              Objects.requireNonNull(parameters.get(name)),
              value -> {
                parameters.put(name, value);
                return attempt(simple)
                    .failure()
                    .filter(f -> f.what().equals(original.what()))
                    .isPresent();
              });
      parameters.put(name, nearest);
    }
    Failure last = ranges.isEmpty() ? original : attempt(simple).failure().orElseThrow();
    return new Counterexample(
        failed.seed(), failed.inputs().toString(), parameters, last.steps(), last.cause());
  }

  /** What the run found, without the counterexample's cause, which is a sentence of its own. */
  public Summary summary(Verification result) {
    Summary summary = new Summary();
    ObjectNode json = summary.json.put("circuit", file.name()).put("holds", result.holds());
    json.put("cases", result.cases());
    result.checked().forEach(json.putArray("checked")::add);
    result.notes().forEach(json.putArray("notes")::add);
    json.putNull("counterexample");
    summary.say("circuit", "%s", file.name());
    IntStream.range(0, result.checked().size())
        .forEach(k -> summary.say(k == 0 ? "checks" : "", "%s", result.checked().get(k)));
    if (file.inputWidth() > 0) {
      String drawn = kinds.stream().map(Inputs::toString).collect(Collectors.joining(", "));
      summary.say("inputs", "%s", signal != null ? "the signal" : drawn);
    }
    summary.say("cases", "%,d", result.cases());
    result.notes().forEach(note -> summary.say("note", "%s", note));
    result
        .counterexample()
        .ifPresent(
            found -> {
              ObjectNode item = json.putObject("counterexample").put("seed", found.seed());
              item.put("inputs", found.inputs())
                  .put("steps", found.steps())
                  .put("cause", found.cause());
              item.set("parameters", JsonValues.of(found.parameters()));
            });
    return summary;
  }
}
