package dev.ganglion.experiment.internal;

import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.JsonCodec;
import dev.ganglion.circuit.internal.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Decides what runs when a checkpoint is resumed under the name of a circuit. */
public final class SavedCircuit {
  /** The keys that say how a run is read, and have no part in its state. */
  private static final List<String> READINGS =
      List.of(
          "name",
          "description",
          "output",
          "forecast",
          "predictors",
          "closedForm",
          "measures",
          "claims",
          "segmenter");

  private static final List<String> DYNAMICS =
      List.of(
          "neuronTypes",
          "populations",
          "synapses",
          "settle",
          "matrices",
          "methods",
          "together",
          "phases");

  private SavedCircuit() {}

  /**
   * The checkpoint's circuit. If the named one has the same dynamics, it may add to how the run is
   * read, with a new measure for example. An earlier revision goes on as it was.
   *
   * @param changed the parameters that the user is about to set
   * @throws InputException if the named circuit is another one altogether
   */
  public static CircuitFile reconcile(
      CircuitFile saved, CircuitFile named, Set<String> changed, Consumer<String> notices) {
    String source = saved.root().place().file();
    if (!dynamics(saved).equals(dynamics(named))) {
      if (!identity(saved).equals(identity(named))) {
        String own = saved.root().has("name") ? "\"" + saved.name() + "\"" : "other populations";
        throw new InputException(
            "%s: the checkpoint belongs to another circuit: it is of %s, not \"%s\"; name no circuit, and it goes on with its own"
                .formatted(source, own, named.name()));
      }
      notices.accept(
          "%s has changed since %s was saved; going on with the checkpoint's version"
              .formatted(named.name(), source));
      return saved;
    }
    Node root = new Node(named.root().place(), saved.root().value());
    for (String key : READINGS) {
      root = named.root().has(key) ? root.with(key, named.root().get(key)) : root.without(key);
    }
    List<String> differing = new ArrayList<>();
    for (Map.Entry<String, Node> parameter : named.root().members("parameters").entrySet()) {
      String key = parameter.getKey();
      Node kept = saved.root().members("parameters").get(key);
      if (kept == null) {
        root =
            root.with(
                "parameters",
                root.find("parameters")
                    .orElse(named.root().get("parameters"))
                    .with(key, parameter.getValue()));
      } else if (!changed.contains(key) && !text(kept).equals(text(parameter.getValue()))) {
        differing.add(key + " = " + text(kept));
      }
    }
    for (Map.Entry<String, Node> group : saved.root().members("synapses").entrySet()) {
      Node other = named.root().get("synapses").get(group.getKey());
      if (!other.has("plasticity") && !text(other).equals(text(group.getValue()))) {
        differing.add("weights of " + group.getKey());
      }
    }
    if (!differing.isEmpty()) {
      notices.accept(source + ": going on with the checkpoint's " + String.join(", ", differing));
    }
    return new CircuitFile(root, named.files());
  }

  /** Its name, or else the names of its populations. */
  private static Set<String> identity(CircuitFile file) {
    return file.root().has("name")
        ? Set.of(file.name())
        : file.root().members("populations").keySet();
  }

  /** What decides each step, as text. The checkpoint has the weights, so they are left out. */
  private static List<String> dynamics(CircuitFile file) {
    Node root = file.root();
    for (Map.Entry<String, Node> group : file.root().members("synapses").entrySet()) {
      root =
          root.with(
              "synapses",
              root.get("synapses").with(group.getKey(), group.getValue().without("weight")));
    }
    Node bare = root;
    return DYNAMICS.stream().map(key -> bare.find(key).map(SavedCircuit::text).orElse("")).toList();
  }

  private static String text(Node node) {
    return JsonCodec.write(node).strip();
  }
}
