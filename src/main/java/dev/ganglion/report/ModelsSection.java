package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Points;
import dev.ganglion.report.internal.timeline.StateRibbons;
import dev.ganglion.signal.Arma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The autoregressive models at the end of a run, beside the true ones where those are known. */
final class ModelsSection {

  private static final int MOST_MODELS = 32;

  private ModelsSection() {}

  static void add(Page page, Run run) {
    String group = run.circuit().predictors().map(Circuit.Predictors::synapses).orElse(null);
    if (group == null
        || !Arrays.stream(run.simulation().weightProbe(group).toArray())
            .allMatch(Double::isFinite)) {
      return; // A run that diverged on a pipe still gets its page.
    }
    List<Model> learned = new ArrayList<>();
    run.models().stream()
        .limit(MOST_MODELS)
        .forEach(m -> learned.add(new Model(m.coefficients(), m.poles(), learned.size())));
    if (learned.isEmpty()) {
      return;
    }
    List<Model> truth =
        run.feed().origin().law().stream()
            .flatMap(law -> IntStream.range(0, law.channels()).mapToObj(law::weights))
            .map(rows -> Arrays.stream(rows).map(Arma::new).toList())
            .flatMap(
                processes ->
                    coloured(processes, StateRibbons.colours(StateRibbons.Truth.of(run))).stream())
            .limit(MOST_MODELS)
            .toList();
    Figure coefficients = new Figure("Coefficients", Axis.whole("lag"), Axis.linear("weight"));
    for (Model model : learned) {
      coefficients.add(Mark.line(Palette.of(model.colour())).sized(1), byLag(model));
    }
    Figure poles = poles("Poles and the unit circle", learned, truth);
    page.section("What it learned")
        .paragraph("Each model has the colour of its label.")
        .figures(
            run.circuit().inputWidth() > 1
                ? List.of(poles)
                : List.of(poles, mark(coefficients, learned, truth, ModelsSection::byLag)));
  }

  private static Points byLag(Model model) {
    List<Double> weights = model.coefficients();
    return Points.of(IntStream.range(0, weights.size()), k -> k + 1, weights::get);
  }

  /** A model, and the number of its colour. */
  record Model(List<Double> coefficients, List<Arma.Root> poles, int colour) {}

  static List<Model> coloured(List<Arma> processes, IntUnaryOperator colours) {
    List<Model> models = new ArrayList<>();
    for (Arma process : processes) {
      List<Double> coefficients = Arrays.stream(process.ar()).boxed().toList();
      models.add(new Model(coefficients, process.poles(), colours.applyAsInt(models.size())));
    }
    return models;
  }

  static Figure poles(String title, List<Model> learned, List<Model> truth) {
    return mark(Figure.unitCircle(title), learned, truth, ModelsSection::roots);
  }

  /** Marks some points of each model: rings for true models, and crosses for learned ones. */
  private static Figure mark(
      Figure figure, List<Model> learned, List<Model> truth, Function<Model, Points> points) {
    truth.forEach(m -> figure.add(Mark.rings(Palette.of(m.colour())).sized(9), points.apply(m)));
    learned.forEach(m -> figure.add(Mark.crosses(Palette.of(m.colour())), points.apply(m)));
    if (!truth.isEmpty()) {
      figure.key(Mark.crosses(Palette.INK).named("learned"));
      figure.key(Mark.rings(Palette.INK).named("true"));
    }
    return figure.size(2, 400);
  }

  private static Points roots(Model model) {
    return Points.of(model.poles(), Arma.Root::real, Arma.Root::imaginary);
  }
}
