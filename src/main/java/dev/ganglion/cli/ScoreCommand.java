package dev.ganglion.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.experiment.Grading;
import dev.ganglion.experiment.Grading.Column;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.metrics.WeightError;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.TableWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Score labels, from Ganglion or any other segmenter, against the true states.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  ganglion score labels.csv signal.csv",
      "  ganglion score both.csv --labels predicted --truth activity --json",
      "  ganglion run biowta signal.csv --out - | ganglion score - signal.csv",
      "  ganglion score labels.csv signal.csv --weights run.json --true-weights true.json"
    })
final class ScoreCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "LABELS",
      description = "A table or .npy file with a label in each row, or - for standard input.")
  Path labelsFile;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "TRUTH",
      description = "The file with the true states (default: the same file).")
  @Nullable Path truthFile;

  @Option(
      names = "--labels",
      paramLabel = "COLUMN",
      description = "The column of labels (default: \"label\", or the only one).")
  @Nullable String labelsColumn;

  @Option(
      names = "--truth",
      paramLabel = "COLUMN",
      description = "The column of true states (default: \"state\", or the only one).")
  @Nullable String truthColumn;

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "Samples in the rolling window (default: 5000).")
  int window = Scorer.WINDOW;

  @Option(
      names = "--window-step",
      paramLabel = "N",
      description = "How far the window moves each time (default: a fifth of it).")
  @Nullable Integer windowStep;

  @Option(
      names = "--rolling",
      paramLabel = "FILE",
      description = "Write the accuracy in each window, as CSV or .npy.")
  @Nullable Path rolling;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "Learned AR coefficients: {\"w\": [[...], [...]]}, or what run --json prints.")
  @Nullable Path weights;

  @Option(
      names = "--true-weights",
      paramLabel = "FILE",
      description = "The true ones, as generate --weights-out writes them.")
  @Nullable Path trueWeights;

  @Option(names = "--json", description = "Print the scores as one JSON object.")
  boolean json;

  @Mixin TableOptions table;

  @Override
  public void run() {
    Terminal terminal = Terminal.of(spec);
    try (Outputs outputs = new Outputs(terminal)) {
      outputs.reads("the labels", labelsFile);
      outputs.reads("the true states", truthFile);
      outputs.reads("the weights", weights);
      outputs.reads("the true weights", trueWeights);
      if (json) {
        outputs.claim("--json", Path.of("-"));
      }
      OutputFile curve = rolling == null ? null : outputs.open("--rolling", rolling);
      double weightError = weightError();
      Grading grading = grade(terminal);
      if (curve != null) {
        write(grading.scorer().rolling(), curve, terminal);
      }
      outputs.commit();
      ObjectNode summary = summary(grading, weightError);
      if (json) {
        terminal.printJson(summary);
      } else {
        print(summary, grading, outputs.summary());
      }
    }
  }

  private double weightError() {
    if (weights == null && trueWeights == null) {
      return Double.NaN;
    }
    if (weights == null || trueWeights == null) {
      throw new InputException("the weight error needs both --weights and --true-weights");
    }
    double error = WeightError.of(WeightsFile.read(weights), WeightsFile.read(trueWeights));
    if (Double.isNaN(error)) {
      throw new InputException(
          trueWeights + ": the weight error needs true models that differ, and of a usual size");
    }
    return error;
  }

  private Grading grade(Terminal terminal) {
    Scorer scorer =
        new Scorer(window, Objects.requireNonNullElse(windowStep, Math.max(1, window / 5)));
    Path other = Objects.requireNonNullElse(truthFile, labelsFile);
    boolean shared = other.equals(labelsFile);
    if (shared && (isPiped(other) || (Files.exists(other) && !Files.isRegularFile(other)))) {
      throw new InputException(
          name(other)
              + " is not a file that can be read twice; give the true states in a second file");
    }
    // In one file, the only column must not stand for both.
    String labelsName = shared ? Objects.requireNonNullElse(labelsColumn, "label") : labelsColumn;
    SignalReader labelsReader = table.reader().statesOnly("label").truth(labelsName);
    String truthName = shared ? Objects.requireNonNullElse(truthColumn, "state") : truthColumn;
    SignalReader truthReader = table.reader().statesOnly("state").truth(truthName);
    try (SignalSource labels = open(labelsReader, labelsFile, terminal);
        SignalSource truth = open(truthReader, other, terminal)) {
      return Grading.of(
          new Column(name(labelsFile), labels), new Column(name(other), truth), scorer);
    }
  }

  private static SignalSource open(SignalReader reader, Path file, Terminal terminal) {
    reader.notices(terminal::notice);
    return isPiped(file) ? reader.open(terminal.in(), name(file)) : reader.open(file);
  }

  private static boolean isPiped(Path file) {
    return file.toString().equals("-");
  }

  private static String name(Path file) {
    return isPiped(file) ? "standard input" : file.toString();
  }

  private void write(Curve curve, OutputFile file, Terminal terminal) {
    if (curve.values().isEmpty()) {
      terminal.notice("there are fewer samples than one window of " + window + "; lower --window");
    }
    TableWriter rows = TableWriter.of(file, List.of("start", "accuracy"));
    for (int i = 0; i < curve.values().size(); i++) {
      rows.write(new double[] {(double) (i * curve.step()), curve.values().get(i)});
    }
    rows.finish();
  }

  private static ObjectNode summary(Grading grading, double weightError) {
    Scorer scorer = grading.scorer();
    Confusion whole = scorer.whole();
    ObjectNode json = JsonValues.object().put("samples", whole.total());
    json.put("leftOut", grading.leftOut());
    json.put("score", scorer.score()).put("accuracy", whole.accuracy());
    json.put("convergence", scorer.rolling().values().isEmpty() ? null : scorer.convergence());
    json.put("adjustedMutualInformation", whole.adjustedMutualInformation());
    json.put("covering", scorer.covering());
    json.set("asymmetry", JsonValues.of(grading.asymmetry()));
    json.set("weightError", JsonValues.of(weightError));
    ObjectNode assignment = json.putObject("assignment");
    grading.assignment().forEach((state, label) -> assignment.put(state, label.orElse(null)));
    return json;
  }

  private static void print(ObjectNode summary, Grading grading, PrintWriter out) {
    String[][] rows = {
      {"samples", "samples", ""},
      {"score", "score", "accuracy on the last fifth, under the best assignment"},
      {"accuracy", "accuracy", "the same on all samples"},
      {"convergence", "convergence time", "start of the first window with 90% of the score"},
      {"adjustedMutualInformation", "adjusted mutual information", "on all samples"},
      {"covering", "covering", "on all samples"},
      {
        "asymmetry",
        "asymmetry",
        "error rate of " + String.join(" minus that of ", grading.sortedStates())
      },
      {"weightError", "weight error", "1 is every model on the mean of the true ones"}
    };
    TextTable table = new TextTable(3);
    for (String[] row : rows) {
      var value = summary.path(row[0]);
      if (value.isNumber()) {
        String digits = value.isIntegralNumber() ? "%,.0f" : "%.4f";
        table.add(row[1], String.format(Locale.ROOT, digits, value.asDouble()), row[2]);
      }
    }
    table.print(out);
    out.println();
    grading
        .assignment()
        .forEach(
            (state, label) ->
                out.println(
                    "state " + state + label.map(" is label "::concat).orElse(" has no label")));
  }
}
