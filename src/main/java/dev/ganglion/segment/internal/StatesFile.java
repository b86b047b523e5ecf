package dev.ganglion.segment.internal;

import dev.ganglion.InputException;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulator;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Saved states: a checkpoint of the circuit, with all else attached as lists of numbers. The
 * checkpoint brings the circuit's own JSON and a checksum. docs/segment.md gives the layout.
 */
public final class StatesFile {
  private static final int VERSION = 1;
  private static final int CHANNEL_FIELDS = 5;
  private static final String NAME_END = "\0";

  private StatesFile() {}

  public static void write(States states, OutputStream out) throws IOException {
    StateModel model = states.model;
    String names =
        states.channels.stream()
            .map(name -> name.replace(NAME_END, "") + NAME_END)
            .collect(Collectors.joining());
    model
        .checkpoint()
        .with(
            "states",
            new double[] {
              VERSION, model.states(), model.stretch(), model.penalty(), states.strength
            })
        .with("order", Arrays.stream(states.order).asDoubleStream().toArray())
        .with("names", names.chars().asDoubleStream().toArray())
        .with(
            "channels",
            states.scaling.channels().stream()
                .flatMapToDouble(
                    c ->
                        DoubleStream.of(
                            c.index(), c.centre(), c.unit(), c.largestStep(), c.steadiness()))
                .toArray())
        .write(out);
  }

  public static States read(Path file) {
    Checkpoint saved = Checkpoint.read(file);
    double[] head =
        saved
            .attachment("states")
            .orElseThrow(
                () ->
                    new InputException(
                        file
                            + ": holds the checkpoint of a run, not the states of a segmentation"));
    if (head.length > 0 && head[0] > VERSION) {
      throw new InputException(file + ": these states need a later release of Ganglion");
    }
    require(
        head.length == 5
            && head[1] >= 1
            && head[1] <= Search.MOST_STATES
            && head[2] >= 1
            && head[2] < 1e7,
        file);
    int count = (int) head[1];
    StringBuilder text = new StringBuilder();
    Arrays.stream(numbers(saved, "names", file)).forEach(code -> text.append((char) code));
    List<String> names = List.of(text.substring(0, text.length() - 1).split(NAME_END, -1));
    List<Scaling.Channel> channels =
        Arrays.stream(rows(numbers(saved, "channels", file), CHANNEL_FIELDS))
            .map(c -> new Scaling.Channel((int) c[0], c[1], c[2], c[3], c[4]))
            .toList();
    int[] order = Arrays.stream(numbers(saved, "order", file)).mapToInt(k -> (int) k).toArray();
    require(Arrays.stream(order).allMatch(k -> k >= 0 && k < count), file);
    require(
        channels.stream().allMatch(c -> c.index() >= 0 && c.index() < names.size() && c.unit() > 0),
        file);

    Simulator simulator = Simulator.of(saved.circuit(), Backend.COMPILED);
    StateModel model;
    if (saved.attachment("readout").isPresent()) {
      double[] readout = numbers(saved, "readout", file);
      int width = new ShapeFeatures(simulator.start(saved.seed())).values.length + 1;
      require(readout.length == count * width, file);
      model =
          new ShapeModel(
              simulator, saved.seed(), List.of(rows(readout, width)), (int) head[2], head[3]);
    } else {
      int silences = count - simulator.resume(saved).probe("evidence.cost").size();
      require(silences == 0 || silences == 1, file);
      model = new PredictorModel(simulator, saved, count, head[3]);
    }
    return new States(names, new Scaling(names.size(), channels), model, order, head[4]);
  }

  private static double[] numbers(Checkpoint saved, String name, Path file) {
    double[] numbers = saved.attachment(name).orElse(new double[0]);
    require(numbers.length > 0 && Arrays.stream(numbers).allMatch(Double::isFinite), file);
    return numbers;
  }

  private static double[][] rows(double[] numbers, int width) {
    return IntStream.range(0, numbers.length / width)
        .mapToObj(row -> Arrays.copyOfRange(numbers, row * width, (row + 1) * width))
        .toArray(double[][]::new);
  }

  private static void require(boolean condition, Path file) {
    if (!condition) {
      throw new InputException(file + ": the saved states are damaged");
    }
  }
}
