package dev.ganglion.experiment.internal;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.internal.Message;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How a circuit is to be run. Every front end starts its runs here. */
public final class RunSetup {
  /** How long it runs in the unit of {@code dt}, in place of the plan's steps. */
  public @Nullable Double duration;

  /** Starts the noise anew, on the wiring and weights of the seed or the checkpoint. */
  public @Nullable Long noiseSeed;

  /** With 0, as many as pay. */
  public int threads;

  private final CircuitFile file;
  private final Backend backend;
  private final long seed;
  private final boolean learning;
  private final Feed.Plan plan;
  private final Consumer<Message> notices;
  private final Set<String> told = new HashSet<>();

  /** The seed must be that of the checkpoint, if the plan resumes one. */
  public RunSetup(
      CircuitFile file,
      Backend backend,
      long seed,
      boolean learning,
      Feed.Plan plan,
      Consumer<Message> notices) {
    this.file = file;
    this.backend = backend;
    this.seed = seed;
    this.learning = learning;
    this.plan = plan;
    this.notices = notices;
  }

  public CircuitFile file() {
    return file;
  }

  /** Loads the circuit for the width of the signal, and starts it. The caller closes the signal. */
  public Run start(Origin signal) {
    Circuit circuit;
    try {
      circuit = file.withInputWidth(signal.width()).load();
    } catch (InputException e) {
      file.load(); // A circuit that is wrong at any width says so here.
      String advice =
          signal.looksTransposed()
              ? " The signal has more channels than samples; if time runs along the rows, transpose it."
              : "";
      throw Message.of(
              "%s: has %s channels, which %s cannot take.%s\n%s",
              signal.name(), signal.width(), file.name(), advice, e)
          .error();
    }
    return start(circuit, signal);
  }

  /** Starts the circuit on its test inputs or a generated signal, or on none if it takes none. */
  public Run start() {
    Circuit circuit = file.load();
    if (Theory.of(circuit).drawsInputs()) {
      notices.accept(
          Message.of("no signal given: using the circuit's test inputs (seed %s)", seed));
      return start(circuit, Origin.ofTest(circuit, seed));
    }
    if (circuit.inputWidth() > 0) {
      notices.accept(
          Message.of(
              "no signal given: using a generated signal of the paper's kind (two AR(3) processes, seed %s)",
              seed));
      return start(circuit, Origin.generated(seed, circuit.inputWidth()));
    }
    Run run = start(circuit, Origin.ofTest(circuit, seed));
    OptionalLong steps = run.feed().length();
    if (plan.steps() == null
        && duration == null
        && (steps.isEmpty() || run.simulation().phase().isEmpty())) {
      String length = steps.isPresent() ? steps.getAsLong() + " steps" : "until the phases end";
      notices.accept(
          Message.of(
              "running %s; %s sets how many%s",
              length, Message.setting("steps"), steps.isPresent() ? "" : " steps"));
    }
    return run;
  }

  private Run start(Circuit circuit, Origin signal) {
    tell(circuit.notices());
    Simulator simulator = Simulator.of(circuit, backend, threads);
    Checkpoint resumed = plan.resumed();
    Simulation simulation = resumed == null ? simulator.start(seed) : simulator.resume(resumed);
    simulation.setLearning(learning);
    if (noiseSeed != null) {
      simulation.reseed(noiseSeed);
    }
    tell(simulation.notices());
    Feed feed =
        new Feed(signal, circuit, timed(circuit), text -> notices.accept(Message.of("%s", text)));
    Run run = new Run(simulation, feed);
    if (resumed != null) {
      run.measures().restore(resumed);
    }
    run.observe(
        new Run.Observer() {
          // A run may be endless, so it is asked on the way too, but ever more rarely.
          @Override
          public void stepped() {
            if (Long.bitCount(run.stepsTaken()) == 1) {
              tell(simulation.notices());
            }
          }

          @Override
          public void finished() {
            tell(simulation.notices());
          }
        });
    return run;
  }

  private void tell(List<String> texts) {
    texts.stream().filter(told::add).forEach(text -> notices.accept(Message.of("%s", text)));
  }

  /** A duration takes the steps that start within it. */
  private Feed.Plan timed(Circuit circuit) {
    if (duration == null) {
      return plan;
    }
    Double dt = circuit.parameters().get("dt");
    if (dt == null || !(dt > 0)) {
      throw Message.of(
              "%s has no time step \"dt\", so give %s in place of %s",
              circuit.name(), Message.setting("steps"), Message.setting("duration"))
          .error();
    }
    // Rounding makes 1.1 / 0.1 a little more than 11.
    long steps = (long) Math.ceil(duration / dt * (1 - 1e-14));
    return new Feed.Plan(plan.normalization(), plan.from(), Math.max(1, steps), plan.resumed());
  }
}
