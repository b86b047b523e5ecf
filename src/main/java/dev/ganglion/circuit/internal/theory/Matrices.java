package dev.ganglion.circuit.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.Limits;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.circuit.internal.Scope;
import dev.ganglion.matrix.internal.Term;
import dev.ganglion.matrix.internal.Workspace;
import dev.ganglion.signal.internal.NumberTable;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** A circuit's named constant matrices. */
public final class Matrices {
  private static final String KEY = "matrices";

  /** So many still fit into a circuit file, as a checkpoint needs. */
  private static final int MOST_FILE_ENTRIES = 1_000_000;

  private static final Set<String> WORDS =
      Set.of("neuron", "size", "shape", "method", "normalize", "description", "file");

  private static final Pattern DRAWS = Pattern.compile("\\b(normal|uniform)\\s*\\(");

  private final Map<String, Double> parameters;
  private final Map<String, DMatrixRMaj> values = new LinkedHashMap<>();

  private Matrices(Map<String, Double> parameters) {
    this.parameters = parameters;
  }

  /** Replaces each file by its numbers, so that a loaded circuit is self-contained. */
  public static Node inline(Node root, Path circuitFile, List<Path> filesRead) {
    Node result = root;
    double entries = 0;
    for (Map.Entry<String, Node> entry : root.members(KEY).entrySet()) {
      Node matrix = entry.getValue();
      if (matrix.value() instanceof Node.Members) {
        matrix.allow("file");
        Node name = matrix.get("file");
        String relative = name.text();
        List<double[]> rows;
        try {
          Path file = circuitFile.resolveSibling(relative);
          rows = NumberTable.read(file, MOST_FILE_ENTRIES).rows();
          filesRead.add(file);
        } catch (InputException | InvalidPathException e) {
          throw name.error(String.valueOf(e.getMessage()));
        }
        entries += (double) rows.size() * rows.get(0).length;
        Limits.check(name, entries, MOST_FILE_ENTRIES, "entries in files of matrices");
        Node inlined = list(matrix, rows.stream().map(row -> numbers(matrix, row)));
        result = result.with(KEY, result.get(KEY).with(entry.getKey(), inlined));
      }
    }
    return result;
  }

  public static Matrices read(Node root, Map<String, Double> parameters) {
    Matrices matrices = new Matrices(parameters);
    Workspace workspace = matrices.workspace();
    Formula.inOrder(
        root.members(KEY),
        (name, node) -> {
          Scope.checkIdentifier(name, node);
          if (parameters.containsKey(name)) {
            throw node.error("\"" + name + "\" is also a parameter; rename one of them");
          }
          // A constant cannot depend on a run's seed, so its name chooses its random numbers.
          workspace.seed(name.hashCode());
          DMatrixRMaj value =
              node.value() instanceof Node.Items ? matrices.listed(node) : value(node, workspace);
          matrices.values.put(name, value);
          workspace.define(name, "a constant matrix", () -> Term.constant(value));
        });
    return matrices;
  }

  private DMatrixRMaj listed(Node matrix) {
    Scope scope = Scope.of(parameters);
    List<double[]> rows = new ArrayList<>();
    for (Node row : matrix.items()) {
      List<Node> cells = row.value() instanceof Node.Items ? row.items() : List.of(row);
      if (!rows.isEmpty() && cells.size() != rows.get(0).length) {
        throw row.error(
            "the row has %s numbers, but the first has %s"
                .formatted(cells.size(), rows.get(0).length));
      }
      rows.add(cells.stream().mapToDouble(scope::number).toArray());
    }
    if (rows.isEmpty() || rows.get(0).length == 0) {
      throw matrix.error("the matrix is empty");
    }
    return new DMatrixRMaj(rows.toArray(double[][]::new));
  }

  private static DMatrixRMaj value(Node formula, Workspace workspace) {
    DMatrixRMaj value = Formula.compile(formula, workspace).evaluate();
    if (MatrixFeatures_DDRM.hasUncountable(value)) {
      throw formula.error(
          "not every entry is a finite number, as after a division by 0, the inverse of a"
              + " singular matrix or a complex eigenvalue");
    }
    return value;
  }

  /** The matrices of one row or one column, which a setting may read for each neuron. */
  public Map<String, double[]> vectors() {
    Map<String, double[]> vectors = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          if (MatrixFeatures_DDRM.isVector(value)) {
            vectors.put(name, value.data.clone());
          }
        });
    return vectors;
  }

  /** A workspace that knows the parameters and these matrices. */
  Workspace workspace() {
    Workspace workspace = new Workspace();
    parameters.forEach((name, x) -> workspace.define(name, "a parameter", () -> Term.constant(x)));
    values.forEach(
        (name, m) -> workspace.define(name, "a constant matrix", () -> Term.constant(m)));
    return workspace;
  }

  /** A matrix's name, formula and size, for a reader. */
  String written(String name, Node node) {
    String formula = node.value() instanceof Node.Items ? "listed numbers" : Formula.written(node);
    return name + " = " + formula + " (" + workspace().read(name).size() + ")";
  }

  /**
   * The circuit with numbers in place of each setting, and each number of a synapse, that reads a
   * matrix.
   */
  public Node writeInto(Node root) {
    if (values.isEmpty()) {
      return root;
    }
    Set<String> ports = new HashSet<>();
    for (Node group : root.members("synapses").values()) {
      for (Node to : Formula.list(group, "to")) {
        ports.addAll(
            to.value() instanceof Node.Members ? to.members().keySet() : Set.of(to.text()));
      }
    }
    Node wired = change(root, "synapses", (name, group) -> wire(group));
    return change(wired, "populations", (name, population) -> set(name, population, ports));
  }

  private static Node change(Node root, String key, BiFunction<String, Node, Node> changer) {
    Map<String, Node> changed = new LinkedHashMap<>(root.members(key));
    changed.replaceAll(changer);
    return changed.isEmpty()
        ? root
        : root.with(key, new Node(root.get(key).place(), new Node.Members(changed)));
  }

  private Node wire(Node group) {
    boolean oneToOne =
        group
            .find("connect")
            .filter(n -> n.value().equals(new Node.Text("one-to-one")))
            .isPresent();
    Node result = group;
    for (String key : List.of("connect", "weight", "delay")) {
      Node node = group.find(key).filter(this::readsMatrix).orElse(null);
      if (node != null) {
        result =
            result.with(
                key,
                key.equals("connect")
                    ? pairs(node, value(node, workspace()))
                    : perSynapse(node, oneToOne));
      }
    }
    for (String key : List.of("constants", "state")) {
      result =
          change(
              result, key, (name, node) -> readsMatrix(node) ? perSynapse(node, oneToOne) : node);
    }
    return result;
  }

  private Node perSynapse(Node formula, boolean oneToOne) {
    DMatrixRMaj value = value(formula, workspace());
    boolean diagonal = oneToOne && MatrixFeatures_DDRM.isVector(value);
    return rows(formula, diagonal ? CommonOps_DDRM.diag(value.data) : value);
  }

  private Node set(String name, Node population, Set<String> ports) {
    Node result = population;
    for (Map.Entry<String, Node> entry : population.members().entrySet()) {
      Node node = entry.getValue();
      // A formula that also reads a dendrite, a variable or i, or that draws, is the neuron's own.
      if (!WORDS.contains(entry.getKey())
          && readsMatrix(node)
          && !DRAWS.matcher(node.text()).find()
          && Formula.names(node).stream()
              .allMatch(n -> isConstant(n) && !ports.contains(name + "." + n))) {
        DMatrixRMaj value = value(node, workspace());
        if (!MatrixFeatures_DDRM.isVector(value)) {
          throw node.error(
              "a setting needs one value for each neuron, but this is %sx%s"
                  .formatted(value.numRows, value.numCols));
        }
        result =
            result.with(
                entry.getKey(),
                value.data.length == 1 ? rows(node, value) : numbers(node, value.data));
      }
    }
    return result;
  }

  private boolean isConstant(String name) {
    return values.containsKey(name) || parameters.containsKey(name) || name.equals("pi");
  }

  private boolean readsMatrix(Node node) {
    return !Collections.disjoint(Formula.names(node), values.keySet());
  }

  /** A list of rows, or a number that stands for every entry. */
  private static Node rows(Node place, DMatrixRMaj matrix) {
    return matrix.data.length == 1
        ? new Node(place.place(), new Node.Numeral(matrix.data[0]))
        : list(place, Arrays.stream(matrix.get2DData()).map(row -> numbers(place, row)));
  }

  /** The [receiver, sender] of each entry that is not 0. */
  private static Node pairs(Node place, DMatrixRMaj matrix) {
    return list(
        place,
        IntStream.range(0, matrix.data.length)
            .filter(k -> matrix.data[k] != 0)
            .mapToObj(k -> numbers(place, Math.floorDiv(k, matrix.numCols), k % matrix.numCols)));
  }

  private static Node numbers(Node place, double... numbers) {
    return list(
        place, Arrays.stream(numbers).mapToObj(x -> new Node(place.place(), new Node.Numeral(x))));
  }

  private static Node list(Node place, Stream<Node> items) {
    return new Node(place.place(), new Node.Items(items.toList()));
  }
}
