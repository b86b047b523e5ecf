package dev.ganglion.circuit;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.internal.BuiltIns;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.JsonCodec;
import dev.ganglion.circuit.internal.Loader;
import dev.ganglion.circuit.internal.Model;
import dev.ganglion.circuit.internal.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The description of a network: its populations, synapses, learning rules and parameters. It holds
 * no activity; a {@code Simulation} does.
 *
 * <p>A circuit never changes. {@link #with} gives a new one, so threads can share a circuit. Every
 * circuit has been checked, and a mistake in a file or in a change is an {@link InputException}
 * that names the file, the line and the cause.
 *
 * <pre>{@code
 * Circuit mine = Circuit.load(Path.of("my.json"));
 * Circuit three = Circuit.shipped("biowta").with("models", 3);
 * Files.writeString(Path.of("three.json"), three.toJson());
 * }</pre>
 */
public final class Circuit {
  private final CircuitFile file;
  private final Model model;

  /**
   * The group that holds autoregressive models. A model has a row for each channel, which starts
   * with {@code order} coefficients for each channel, at the lags 1, 1 + {@code lagStep}, and so
   * on.
   */
  public record Predictors(String synapses, int order, int lagStep) {}

  /**
   * Checks a file.
   *
   * @hidden
   */
  public Circuit(CircuitFile file) {
    this.file = file;
    model = Loader.load(file.root());
  }

  /** Reads a circuit file. */
  public static Circuit load(Path file) {
    return CircuitFile.read(file).load();
  }

  /** Reads a circuit from its text. Errors call it {@code source}. */
  public static Circuit parse(String json, String source) {
    return CircuitFile.parse(json, source).load();
  }

  /** One of the circuits that come with Ganglion. */
  public static Circuit shipped(String name) {
    return CircuitFile.shipped(name).load();
  }

  /** The names of the circuits that come with Ganglion. */
  public static List<String> shippedNames() {
    return BuiltIns.circuitNames();
  }

  /** The same circuit with another value for one parameter. */
  public Circuit with(String parameter, double value) {
    return with(Map.of(parameter, value));
  }

  /** The same circuit with other values for several parameters, which are checked together. */
  public Circuit with(Map<String, Double> values) {
    return values.isEmpty() ? this : file.with(values).load();
  }

  /**
   * The same circuit with the initial weights in a JSON file: a matrix for each group that it
   * names, one row a receiving neuron.
   */
  public Circuit withWeights(Path file) {
    return this.file.withWeights(file).load();
  }

  /** The parameter that sets the number of input neurons, if there is exactly one. */
  public Optional<String> inputWidthParameter() {
    return file.inputWidthParameter();
  }

  /** The circuit for so many channels if {@link #inputWidthParameter()} exists, and else this. */
  public Circuit withInputWidth(int channels) {
    return channels == inputWidth()
        ? this
        : inputWidthParameter().map(parameter -> with(parameter, channels)).orElse(this);
  }

  /** The name that the file gives it, or else the file's own. */
  public String name() {
    return file.name();
  }

  /** The file that errors name. */
  public String source() {
    return file.root().place().file();
  }

  /** What the file says that it is; may be empty. */
  public String description() {
    return file.root().find("description").map(Node::text).orElse("");
  }

  /** The files that it was read from. */
  public List<Path> files() {
    return file.files();
  }

  /** The values of the parameters, in file order. */
  public Map<String, Double> parameters() {
    return model.parameters();
  }

  /** The populations, in file order. */
  public List<Population> populations() {
    return List.copyOf(model.populations().values());
  }

  /** The population of that name. */
  public Population population(String name) {
    Population population = model.populations().get(name);
    if (population == null) {
      throw new InputException(
          "no population \"" + name + "\"" + Suggestions.hint(name, model.populations().keySet()));
    }
    return population;
  }

  /** The synapse groups, in file order. */
  public List<Synapses> synapses() {
    return model.synapses();
  }

  /** The order in which a step updates the populations. */
  public List<Stage> stages() {
    return model.order().stages();
  }

  /** The settle blocks, in the order in which they run. */
  public List<Stage.Settle> settleBlocks() {
    return stages().stream()
        .filter(Stage.Settle.class::isInstance)
        .map(Stage.Settle.class::cast)
        .toList();
  }

  /** How many numbers a sample holds. The input populations share them out in file order. */
  public int inputWidth() {
    return populations().stream().filter(Population::isInput).mapToInt(Population::size).sum();
  }

  /** The scaling that each number of a sample asks for. */
  public List<Normalization> normalization() {
    List<Normalization> columns = new ArrayList<>();
    for (Population population : populations()) {
      for (int i = 0; population.isInput() && i < population.size(); i++) {
        columns.add(((Population.Signal) population.feed()).normalization());
      }
    }
    return List.copyOf(columns);
  }

  /** The population whose most active neuron is the label. */
  public Optional<String> output() {
    return model.output();
  }

  /** The neurons that predict each sample from the earlier ones alone. */
  public Optional<Port> forecast() {
    return model.forecast();
  }

  /** Where it keeps the autoregressive models that it learns. */
  public Optional<Predictors> predictors() {
    return model.predictors();
  }

  /** The name of the algorithm that it is meant to compute. */
  public Optional<String> closedForm() {
    return model.closedForm();
  }

  /**
   * What is allowed but probably not meant, such as a parameter that nothing reads. Each notice
   * gives the place and a remedy.
   *
   * @since 0.2
   */
  public List<String> notices() {
    return Stream.concat(model.notices().unread().stream(), model.notices().texts().stream())
        .toList();
  }

  /** A self-contained circuit file, with every change applied. */
  public String toJson() {
    return JsonCodec.write(file.root());
  }

  /**
   * The whole model, with the parts that the released records have no field for.
   *
   * @hidden
   */
  public Model model() {
    return model;
  }

  /**
   * The JSON that it was loaded from.
   *
   * @hidden
   */
  public CircuitFile file() {
    return file;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Circuit circuit && toJson().equals(circuit.toJson());
  }

  @Override
  public int hashCode() {
    return toJson().hashCode();
  }

  @Override
  public String toString() {
    return name();
  }
}
