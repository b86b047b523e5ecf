package dev.ganglion.circuit.internal;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Matrices;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A circuit's JSON before it is checked. Changes to it are cheap, so a command makes them all and
 * then loads the circuit once.
 *
 * @param files the files that it was read from
 */
public record CircuitFile(Node root, List<Path> files) {
  public CircuitFile {
    files = List.copyOf(files);
  }

  public static CircuitFile read(Path file) {
    List<Path> files = new ArrayList<>(List.of(file));
    return inlined(JsonCodec.read(file), file, files);
  }

  public static CircuitFile parse(String json, String source) {
    List<Path> files = new ArrayList<>();
    Node root = JsonCodec.parse(json.getBytes(StandardCharsets.UTF_8), source);
    return inlined(root, Path.of(""), files);
  }

  /** Puts the contents of other files in place of their names, so that the circuit stands alone. */
  private static CircuitFile inlined(Node root, Path file, List<Path> files) {
    return new CircuitFile(
        Matrices.inline(SpikeFiles.inline(root, file, files), file, files), files);
  }

  public static CircuitFile shipped(String name) {
    if (!BuiltIns.circuitNames().contains(name)) {
      String hint = Suggestions.hint(name, BuiltIns.circuitNames());
      throw new InputException("no shipped circuit \"" + name + "\"" + hint);
    }
    return new CircuitFile(BuiltIns.circuit(name), List.of());
  }

  public Circuit load() {
    return new Circuit(this);
  }

  public String name() {
    return root.find("name").map(Node::text).orElse(root.place().file());
  }

  /** What the file says of a population, neuron type or synapse group; may be empty. */
  public String description(String section, String name) {
    return root.find(section)
        .flatMap(s -> s.find(name))
        .flatMap(part -> part.find("description"))
        .map(Node::text)
        .orElse("");
  }

  /** A parameter's formula, unless it is a plain number. */
  public Optional<String> parameterFormula(String name) {
    return root.get("parameters")
        .find(name)
        .filter(node -> node.value() instanceof Node.Text)
        .map(Node::text);
  }

  public Set<String> parameterNames() {
    return root.members("parameters").keySet();
  }

  public CircuitFile with(Map<String, Double> values) {
    Node changed = root;
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      String name = entry.getKey();
      if (!parameterNames().contains(name)) {
        String hint = Suggestions.hint(name, parameterNames());
        throw new InputException(root.place().file() + ": no parameter \"" + name + "\"" + hint);
      }
      Node section = changed.get("parameters");
      Node value = new Node(section.get(name).place(), new Node.Numeral(entry.getValue()));
      changed = changed.with("parameters", section.with(name, value));
    }
    return new CircuitFile(changed, files);
  }

  /** Takes the initial weights in a JSON file, which has a matrix for each group that it names. */
  public CircuitFile withWeights(Path file) {
    return withWeights(JsonCodec.read(file).members(), file);
  }

  /** Takes some of the matrices that were read from a file. */
  public CircuitFile withWeights(Map<String, Node> matrices, Path file) {
    Node changed = root;
    for (Map.Entry<String, Node> entry : matrices.entrySet()) {
      String name = entry.getKey();
      if (!root.members("synapses").containsKey(name)) {
        throw entry.getValue().unknown("synapse group", name, root.members("synapses").keySet());
      }
      Node section = changed.get("synapses");
      Node group = section.get(name).with("weight", entry.getValue());
      changed = changed.with("synapses", section.with(name, group));
    }
    return new CircuitFile(changed, Stream.concat(files.stream(), Stream.of(file)).toList());
  }

  /** How many numbers a sample holds. */
  public int inputWidth() {
    List<Node> inputs = Loader.inputs(root);
    Scope scope = Scope.of(Parameters.read(root));
    return inputs.stream().mapToInt(input -> PopulationReader.size(input, scope)).sum();
  }

  /** The parameter that sets the number of input neurons, if there is exactly one. */
  public Optional<String> inputWidthParameter() {
    return Optional.of(Loader.inputs(root))
        .filter(inputs -> inputs.size() == 1)
        .flatMap(inputs -> inputs.get(0).find("size"))
        .filter(size -> size.value() instanceof Node.Text)
        .map(size -> size.text().strip())
        .filter(parameterNames()::contains);
  }

  /** The file for so many channels if {@link #inputWidthParameter()} exists, and else this. */
  public CircuitFile withInputWidth(int channels) {
    return inputWidthParameter()
        .filter(parameter -> channels != inputWidth())
        .map(parameter -> with(Map.of(parameter, (double) channels)))
        .orElse(this);
  }
}
