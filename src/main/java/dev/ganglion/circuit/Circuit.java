package dev.ganglion.circuit;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A checked, immutable circuit. Whatever is wrong with a file or a change to it is an {@link
 * InputException} that names the file, the line and the cause.
 *
 * <pre>{@code
 * Circuit circuit = Circuit.load(Path.of("circuits/biowta.json")).with("models", 3);
 * }</pre>
 */
public final class Circuit {
  private final Node root;
  private final List<Path> files;
  private final Model model;

  /**
   * The group that holds autoregressive models. A model has a row for each channel, which starts
   * with {@code order} coefficients for each channel, at the lags 1, 1 + {@code lagStep}, and so
   * on.
   */
  public record Predictors(String synapses, int order, int lagStep) {}

  private Circuit(Node root, List<Path> files) {
    this.root = root;
    this.files = List.copyOf(files);
    model = Loader.load(root);
  }

  /** Reads a circuit file. */
  public static Circuit load(Path file) {
    List<Path> files = new ArrayList<>(List.of(file));
    return new Circuit(SpikeFiles.inline(Json.read(file), file, files), files);
  }

  /** Reads a circuit from its text. Errors call it {@code source}. */
  public static Circuit parse(String json, String source) {
    List<Path> files = new ArrayList<>();
    Node root = Json.parse(json.getBytes(StandardCharsets.UTF_8), source);
    return new Circuit(SpikeFiles.inline(root, Path.of(""), files), files);
  }

  /** One of the circuits that come with Ganglion. */
  public static Circuit shipped(String name) {
    if (!shippedNames().contains(name)) {
      throw new InputException(
          "no shipped circuit \"" + name + "\"" + Suggestions.hint(name, shippedNames()));
    }
    return new Circuit(BuiltIns.circuit(name), List.of());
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
    Node changed = root;
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      String name = entry.getKey();
      if (!parameters().containsKey(name)) {
        String hint = Suggestions.hint(name, parameters().keySet());
        throw new InputException(root.place().file() + ": no parameter \"" + name + "\"" + hint);
      }
      Node section = changed.get("parameters");
      Node value = new Node(section.get(name).place(), new Node.Numeral(entry.getValue()));
      changed = changed.with("parameters", section.with(name, value));
    }
    return values.isEmpty() ? this : new Circuit(changed, files);
  }

  /**
   * The same circuit with the initial weights in a JSON file: a matrix for each group that it
   * names, one row a receiving neuron.
   */
  public Circuit withWeights(Path file) {
    Node changed = root;
    for (Map.Entry<String, Node> entry : Json.read(file).members().entrySet()) {
      String name = entry.getKey();
      if (!root.members("synapses").containsKey(name)) {
        throw entry.getValue().unknown("synapse group", name, root.members("synapses").keySet());
      }
      Node section = changed.get("synapses");
      Node group = section.get(name).with("weight", entry.getValue());
      changed = changed.with("synapses", section.with(name, group));
    }
    List<Path> read = new ArrayList<>(files);
    read.add(file);
    return new Circuit(changed, read);
  }

  /** The parameter that sets the number of input neurons, if there is exactly one. */
  public Optional<String> inputWidthParameter() {
    List<Population> inputs = populations().stream().filter(Population::isInput).toList();
    if (inputs.size() != 1) {
      return Optional.empty();
    }
    return root.get("populations")
        .get(inputs.get(0).name())
        .find("size")
        .filter(size -> size.value() instanceof Node.Text)
        .map(size -> size.text().strip())
        .filter(parameters()::containsKey);
  }

  /** The circuit for so many channels if {@link #inputWidthParameter()} exists, and else this. */
  public Circuit withInputWidth(int channels) {
    return channels == inputWidth()
        ? this
        : inputWidthParameter().map(parameter -> with(parameter, channels)).orElse(this);
  }

  /** The name that the file gives it, or else the file's own. */
  public String name() {
    return root.find("name").map(Node::text).orElse(root.place().file());
  }

  /** The file that errors name. */
  public String source() {
    return root.place().file();
  }

  /** What the file says that it is; may be empty. */
  public String description() {
    return root.find("description").map(Node::text).orElse("");
  }

  /** The files that it was read from. */
  public List<Path> files() {
    return files;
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
    return model.stages();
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

  /** A self-contained circuit file, with every change applied. */
  public String toJson() {
    return Json.write(root);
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
