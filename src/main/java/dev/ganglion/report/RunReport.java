package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.internal.Convergence;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.timeline.Clock;
import dev.ganglion.report.internal.timeline.Panels;
import dev.ganglion.report.internal.timeline.Recording;
import dev.ganglion.report.internal.timeline.StateRibbons;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The page for a run or a comparison. It watches the run, in memory that does not grow with it. */
public final class RunReport {
  private static final int MOST_PIXELS = 10_000;
  private static final int MOST_PICTURES = 6;

  /** The diagram of a larger circuit would push the plots far down the page. */
  private static final int MOST_POPULATIONS_ABOVE_PLOTS = 8;

  private static final int MOST_TRACED_BLOCKS = 3;

  private final Run run;
  private final Circuit circuit;
  private final Invocation invocation;
  private final Panels panels;
  private final Recording recording;
  private final List<SettlingSection> loops = new ArrayList<>();
  private final List<PhasePlane> planes;
  private final MeasuresSection measures;
  private @Nullable ComparisonSection comparison;
  private long tracedStep;
  private List<Convergence> tracedConvergence = List.of();

  /** Watches a run that has not started, and hands over the page, in UTF-8, when it finishes. */
  public RunReport(Run run, Invocation invocation, Consumer<byte[]> destination) {
    this.run = run;
    this.invocation = invocation;
    circuit = run.circuit();
    boolean hasLabels = run.states() > 1 && (isSegmenter() || run.scorer().isPresent());
    StateRibbons states =
        hasLabels
            ? new StateRibbons(run.states(), run.simulation()::label, StateRibbons.Truth.of(run))
            : null;
    recording = new Recording(run.firstStep(), Clock.of(run), states);
    panels = new Panels(run, recording);
    measures = new MeasuresSection(run);
    planes = recording.hasStates() ? List.of() : PhasePlane.of(run.simulation());
    run.observe(
        new Run.Observer() {
          @Override
          public void stepped() {
            recording.record();
            measures.record();
            planes.forEach(PhasePlane::record);
          }

          @Override
          public void finished() {
            destination.accept(html());
          }
        });
  }

  /** Adds a comparison, which must have begun to watch the run before this report did. */
  public void compare(Comparison watching) {
    comparison = new ComparisonSection(run, watching, panels, recording);
  }

  /**
   * Adds the settling of one step.
   *
   * @param isLearning whether plasticity is on. If it is, and the run starts at step 0, the
   *     circuit's closed form runs beside it and gives the fixed point.
   */
  public void trace(long step, boolean isLearning) {
    tracedStep = step;
    List<Stage.Settle> blocks = circuit.settleBlocks();
    boolean anyLoops = blocks.stream().anyMatch(block -> block.iterations() > 1);
    blocks.stream()
        .filter(block -> block.iterations() > 1 || !anyLoops)
        .limit(MOST_TRACED_BLOCKS)
        .forEach(block -> loops.add(new SettlingSection(run.simulation(), block)));
    run.trace(step, (block, iteration) -> loops.forEach(loop -> loop.record(block, iteration)));
    boolean hasTheory = Theory.of(circuit).hasClosedForm() && circuit.output().isPresent();
    boolean canCompare = hasTheory && isLearning && run.firstStep() == 0;
    Optional<Comparison> theory =
        canCompare ? Optional.of(Comparison.withClosedForm(run, 0)) : Optional.empty();
    run.observe(
        () -> {
          if (run.step() == step) {
            tracedConvergence = run.simulation().convergence();
            theory.ifPresent(
                form -> loops.forEach(loop -> loop.expect(form.referenceFixedPoint())));
          }
        });
  }

  private byte[] html() {
    String kind = comparison == null ? "run" : comparison.kind();
    Origin origin = run.feed().origin();
    if (origin.kind() != Origin.Kind.NONE) {
      kind += (origin.kind() == Origin.Kind.GENERATED ? " on a " : " on ") + origin.name();
    }
    Page page = new Page(circuit.name(), kind, circuit.description(), invocation.version());
    run.simulation().failure().ifPresent(e -> page.warning("The run failed at " + e.getMessage()));
    if (comparison != null) {
      comparison.addVerdict(page);
    }
    addFacts(page);
    addSections(page);
    page.howToRepeat(invocation.command())
        .paragraph("The seed was " + run.simulation().seed() + ".")
        .folded("The circuit's file, with the parameters of this run", circuit.toJson());
    return recording.fitInto(page);
  }

  /** What a reader looks for first comes first: the segmentation, or else what was learned. */
  private void addSections(Page page) {
    boolean isSmall = circuit.populations().size() <= MOST_POPULATIONS_ABOVE_PLOTS;
    boolean hasCloseUp = recording.needsCloseUp();
    if (recording.hasStates() && hasCloseUp) {
      page.section((isSegmenter() ? "Segmentation" : "Labels") + ", close up").timeline("closeUp");
    }
    if (recording.steps() > 0) {
      measures.addTo(page);
    }
    boolean weightsFirst =
        !recording.hasStates()
            && circuit.synapses().stream().anyMatch(g -> g.plasticity().isPresent());
    if (weightsFirst) {
      WeightsSection.add(page, run.simulation());
    }
    if (isSmall) {
      CircuitSection.add(page, circuit);
    }
    loops.forEach(loop -> loop.addTo(page, tracedStep));
    SettlingSection.addConvergence(page, tracedConvergence, "at that step");
    ModelsSection.add(page, run);
    if (!recording.hasStates() && hasCloseUp) {
      page.section("The end, close up").timeline("closeUp");
    }
    if (recording.steps() > 0) {
      recording.addWhole(page, "The whole run");
    }
    if (recording.steps() > 0 && !planes.isEmpty()) {
      page.section("Phase plane").figures(planes.stream().map(PhasePlane::figure).toList(), 380);
    }
    if (!weightsFirst) {
      WeightsSection.add(page, run.simulation());
    }
    addPictures(page);
    if (tracedConvergence.isEmpty()) {
      SettlingSection.addConvergence(page, run.simulation().convergence(), "at the end");
    }
    if (!isSmall) {
      CircuitSection.add(page, circuit);
    }
  }

  private boolean isSegmenter() {
    return Theory.of(circuit).isSegmenter();
  }

  /** The last activity of each rate population that has a shape. */
  private void addPictures(Page page) {
    List<Figure> pictures = new ArrayList<>();
    for (Population population : circuit.populations()) {
      List<Integer> shape = circuit.model().details(population).shape();
      if (!shape.isEmpty()
          && !population.isSpiking()
          && population.size() <= MOST_PIXELS
          && pictures.size() < MOST_PICTURES) {
        double[] activity = run.simulation().probe(population.name()).toArray();
        pictures.add(
            Figure.pictures("Activity of " + population.name(), shape.get(1), List.of(activity)));
      }
    }
    if (!pictures.isEmpty()) {
      page.section("Neurons at the last step").figures(pictures, 240);
    }
  }

  private void addFacts(Page page) {
    run.scorer()
        .filter(scorer -> !Double.isNaN(scorer.score()))
        .ifPresent(scorer -> page.fact("score, last fifth", Formats.score(scorer.score())));
    page.fact("steps", Formats.whole(recording.steps()));
    if (isSegmenter() && recording.hasStates() && recording.steps() > 0) {
      page.fact("segments", Formats.whole(recording.switches() + 1));
    }
    run.forecastError()
        .filter(error -> Double.isFinite(error.relative()))
        .ifPresent(e -> page.fact("forecast error / variance", Formats.number(e.relative(), 3)));
    long neurons = circuit.populations().stream().mapToLong(Population::size).sum();
    page.fact("neurons", Formats.whole(neurons));
    if (!run.simulation().spikeCounts().isEmpty()) {
      long spikes = run.simulation().spikeCounts().values().stream().reduce(0L, Long::sum);
      page.fact(run.firstStep() > 0 ? "spikes since step 0" : "spikes", Formats.whole(spikes));
    }
    List<Simulation.Settling> blocks = run.simulation().settling();
    if (!blocks.isEmpty() && recording.steps() > 0) {
      double iterations = blocks.stream().mapToDouble(block -> (double) block.iterations()).sum();
      double mean = iterations / (double) run.simulation().steps();
      page.fact("inner iterations a step", Formats.number(mean, 3));
    }
  }
}
