package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.Page.Fact;
import dev.ganglion.signal.Arma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The page for a run or a comparison. It watches the run, in memory that does not grow with it. */
public final class RunReport {
  private static final int MOST_POLES = 64;
  private static final int MOST_TRACED_BLOCKS = 3;

  /** After so many halvings, no track has anything left to give. */
  private static final int MOST_SHRINKS = 20;

  private final Run run;
  private final Circuit circuit;
  private final Invocation invocation;
  private final Recording recording;
  private final List<InnerLoop> loops = new ArrayList<>();
  private @Nullable ComparisonSection comparison;
  private long tracedStep;

  /** Watches a run that has not started, and hands over the page, in UTF-8, when it finishes. */
  public RunReport(Run run, Invocation invocation, Consumer<byte[]> destination) {
    this.run = run;
    this.invocation = invocation;
    circuit = run.circuit();
    recording = new Recording(run);
    run.observe(
        new Run.Observer() {
          @Override
          public void stepped() {
            recording.record();
          }

          @Override
          public void finished() {
            destination.accept(html());
          }
        });
  }

  /** Adds a comparison, which must have begun to watch the run before this report did. */
  public void compare(Comparison watching) {
    comparison = new ComparisonSection(run, watching, recording);
  }

  /**
   * Adds the settling of one step.
   *
   * @param isLearning whether plasticity is on. If it is, and the run starts at step 0, the
   *     circuit's closed form runs beside it and gives the fixed point.
   */
  public void trace(long step, boolean isLearning) {
    tracedStep = step;
    circuit.settleBlocks().stream()
        .limit(MOST_TRACED_BLOCKS)
        .forEach(block -> loops.add(new InnerLoop(run.simulation(), block)));
    run.trace(step, (block, iteration) -> loops.forEach(loop -> loop.record(block, iteration)));
    boolean hasTheory = circuit.closedForm().isPresent() && circuit.output().isPresent();
    if (hasTheory && isLearning && run.firstStep() == 0) {
      Comparison theory = Comparison.withClosedForm(run, 0);
      run.observe(
          () -> {
            if (run.step() == step) {
              loops.forEach(loop -> loop.expect(theory.referenceFixedPoint()));
            }
          });
    }
  }

  private byte[] html() {
    String kind = comparison == null ? "run" : comparison.kind();
    if (run.feed().origin().kind() != Origin.Kind.NONE) {
      boolean generated = run.feed().origin().kind() == Origin.Kind.GENERATED;
      kind += (generated ? " on a " : " on ") + run.feed().origin().name();
    }
    Page page = new Page(circuit.name(), kind, circuit.description(), facts(), invocation);
    if (comparison != null) {
      comparison.addVerdict(page);
    }
    if (recording.needsCloseUp()) {
      page.section("Close-up").timeline("closeUp");
    }
    CircuitSection.add(page, circuit);
    loops.forEach(loop -> loop.addTo(page, tracedStep));
    if (recording.steps() > 0) {
      page.section("The whole run")
          .paragraph(
              "Drag across a plot to zoom all of them, and double-click to zoom out."
                  + (recording.needsCloseUp()
                      ? " A click moves the close-up, which is shaded."
                      : ""))
          .timeline("whole");
    }
    addModels(page);
    page.howToRepeat()
        .paragraph("The seed was " + run.simulation().seed() + ".")
        .folded("The circuit's file, with the parameters of this run", circuit.toJson());
    return fitted(page);
  }

  private byte[] fitted(Page page) {
    for (int shrinks = 0; ; shrinks++) {
      if (recording.steps() > 0) {
        page.setRecording(recording.json());
      }
      byte[] html = page.html();
      if (html.length <= Page.MOST_BYTES || shrinks == MOST_SHRINKS) {
        return html;
      }
      recording.shrink();
    }
  }

  private List<Fact> facts() {
    List<Fact> facts = new ArrayList<>();
    if (comparison != null) {
      facts.addAll(comparison.facts());
    }
    run.scorer()
        .filter(scorer -> !Double.isNaN(scorer.score()))
        .ifPresent(scorer -> facts.add(new Fact("score, last fifth", Text.score(scorer.score()))));
    facts.add(new Fact("steps", Text.whole(recording.steps())));
    if (run.states() > 1 && recording.steps() > 0) {
      facts.add(new Fact("segments", Text.whole(recording.switches() + 1)));
    }
    run.forecastError()
        .filter(error -> Double.isFinite(error.relative()))
        .ifPresent(
            e -> facts.add(new Fact("forecast error / variance", Text.number(e.relative(), 3))));
    long neurons = circuit.populations().stream().mapToLong(p -> p.size()).sum();
    facts.add(new Fact("neurons", Text.whole(neurons)));
    if (!run.simulation().spikeCounts().isEmpty()) {
      long spikes = run.simulation().spikeCounts().values().stream().reduce(0L, Long::sum);
      facts.add(new Fact("spikes", Text.whole(spikes)));
    }
    List<Simulation.Settling> blocks = run.simulation().settling();
    if (!blocks.isEmpty() && recording.steps() > 0) {
      double iterations = blocks.stream().mapToDouble(block -> (double) block.iterations()).sum();
      double mean = iterations / (double) run.simulation().steps();
      facts.add(new Fact("inner iterations a step", Text.number(mean, 3)));
    }
    return facts;
  }

  private void addModels(Page page) {
    Circuit.Predictors predictors = circuit.predictors().orElse(null);
    if (predictors == null || predictors.order() > MOST_POLES) {
      return;
    }
    Probe weights = run.simulation().weightProbe(predictors.synapses());
    if (!Arrays.stream(weights.toArray()).allMatch(Double::isFinite)) {
      return; // A run that diverged on a pipe still gets its page.
    }
    List<Arma> learned = run.models().stream().limit(Palette.SIZE).toList();
    List<Arma> truth =
        run.feed().origin().law().filter(law -> law.channels() == 1).stream()
            .flatMap(law -> Arrays.stream(law.weights(0)).map(Arma::new))
            .toList();
    var colours = States.colours(run);
    Figure coefficients =
        new Figure("Coefficients", Axis.whole("lag"), Axis.linear("weight")).size(Width.HALF, 400);
    for (int k = 0; k < truth.size(); k++) {
      coefficients.add(Mark.rings(Palette.of(colours.applyAsInt(k))).sized(9), byLag(truth.get(k)));
    }
    for (int k = 0; k < learned.size(); k++) {
      coefficients.add(Mark.line(Palette.of(k)).named("model " + k), byLag(learned.get(k)));
      coefficients.add(Mark.crosses(Palette.of(k)), byLag(learned.get(k)));
    }
    if (!truth.isEmpty()) {
      coefficients.key(Mark.rings(Palette.INK).named("true"));
    }
    page.section("What it learned")
        .figures(
            List.of(
                Poles.figure("Poles and the unit circle", learned, truth, colours), coefficients));
  }

  private static Points byLag(Arma model) {
    double[] weights = model.ar();
    return Points.of(
        IntStream.range(0, weights.length).boxed().toList(), k -> k + 1, k -> weights[k]);
  }
}
