package dev.ganglion.circuit.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.circuit.internal.Scope;
import dev.ganglion.circuit.internal.theory.Quantity.Kind;
import dev.ganglion.matrix.internal.Term;
import dev.ganglion.matrix.internal.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a circuit's file says that the circuit computes. Compiled formulas hold their own state, so
 * each run compiles its own; loading compiles them once, to check them.
 */
public final class Theory {
  private static final int MOST_CASES = 1_000_000;

  private final Node root;
  private final Map<String, Double> parameters;
  private final Matrices matrices;
  private final List<Population> inputs;
  private final List<Quantity> quantities;

  private Theory(
      Node root,
      Map<String, Double> parameters,
      Matrices matrices,
      Map<String, Population> populations,
      List<Quantity> quantities) {
    this.root = root;
    this.parameters = parameters;
    this.matrices = matrices;
    inputs = populations.values().stream().filter(Population::isInput).toList();
    this.quantities = quantities;
  }

  public static Theory of(Circuit circuit) {
    return circuit.model().theory();
  }

  public static Theory read(
      Node root,
      Map<String, Double> parameters,
      Matrices matrices,
      Map<String, Population> populations,
      List<Quantity> quantities) {
    Theory theory = new Theory(root, parameters, matrices, populations, quantities);
    theory.check();
    return theory;
  }

  private void check() {
    Quantity.Source nothing = quantity -> matrix -> {};
    if (hasClosedForm()) {
      Node form = section("closedForm");
      form.allow("algorithm", "start", "step", "tolerance");
      if (form.has("algorithm") ? form.has("start") || form.has("step") : !form.has("step")) {
        throw form.error("a closed form has either a \"step\" or an \"algorithm\"");
      }
      if (tolerance().orElse(0.0) < 0) {
        throw form.get("tolerance").error("a tolerance must not be negative");
      }
      closedForm(nothing);
    }
    section("claims").allow("always", "finally");
    checks(nothing);
    section("test").allow("steps", "cases", "start", "step", "closedForm");
    testsClosedForm();
    testSteps();
    testCases();
    if (section("test").has("start") || drawsInputs()) {
      testInputs(0);
    }
    if (isSegmenter() && !root.has("output")) {
      throw root.get("segmenter").error("a segmenter needs an \"output\"");
    }
  }

  private Node section(String key) {
    return root.find(key).orElseGet(() -> new Node(root.place(), new Node.Members(Map.of())));
  }

  /** Whether its most active output neuron names the signal's present state. */
  public boolean isSegmenter() {
    Optional<Node> algorithm = section("closedForm").find("algorithm");
    boolean learnsStates =
        root.has("predictors") || algorithm.filter(a -> !a.text().equals("oja")).isPresent();
    return root.find("segmenter").map(Theory::flag).orElse(learnsStates && root.has("output"));
  }

  private static boolean flag(Node node) {
    if (node.value() instanceof Node.Flag flag) {
      return flag.set();
    }
    throw node.expected("true or false");
  }

  /** Whether to give labels unasked: for a segmenter, and for an output that has no theory. */
  public boolean givesLabels() {
    return isSegmenter()
        || (root.has("output")
            && !section("closedForm").has("step")
            && Stream.of("measures", "claims", "test", "segmenter").noneMatch(root::has));
  }

  public boolean hasClosedForm() {
    return root.has("closedForm");
  }

  /** The largest difference from the closed form that the file accepts, if it says. */
  public Optional<Double> tolerance() {
    return section("closedForm").find("tolerance").map(Scope.of(parameters)::number);
  }

  /** Whether it has a closed form that is meant to hold within the tolerance. */
  public boolean testsClosedForm() {
    return section("test").find("closedForm").map(Theory::flag).orElse(true) && hasClosedForm();
  }

  /** The texts under "always" or "finally". */
  public List<String> claims(String when) {
    return Script.written(section("claims"), when);
  }

  public boolean drawsInputs() {
    return section("test").has("step");
  }

  public OptionalLong testSteps() {
    return count("steps", Integer.MAX_VALUE);
  }

  public OptionalLong testCases() {
    return count("cases", MOST_CASES);
  }

  private OptionalLong count(String key, int limit) {
    return section("test").find(key).stream()
        .mapToLong(node -> Scope.of(parameters).count(node, 1, limit, key))
        .findAny();
  }

  /** The closed form, if it is written as a {@code step}. The source gives the initial weights. */
  public Optional<Script> closedForm(Quantity.Source source) {
    Node form = section("closedForm");
    if (!form.has("step")) {
      return Optional.empty();
    }
    Workspace workspace = matrices.workspace();
    Map<String, Quantity> used = new LinkedHashMap<>();
    Map<Quantity, Term> variables = new HashMap<>();
    forEachName(
        workspace,
        (name, q) -> {
          if (q.kind() == Kind.INPUT || q.kind() == Kind.PHASE || q.kind() == Kind.PARAMETER) {
            workspace.define(
                name,
                q.kind() == Kind.PARAMETER ? "a parameter" : "an input",
                () -> fetched(q, workspace, source));
          } else if (q.kind() == Kind.NEURONS || q.kind() == Kind.SYNAPSES) {
            workspace.declare(
                name,
                () -> {
                  used.put(name, q);
                  return variables.computeIfAbsent(
                      q,
                      key ->
                          Term.variable(
                              q.rows(),
                              q.columns(),
                              isWeights(q) ? source.reader(q) : zeros -> {}));
                });
          }
        });
    Runnable start = Script.compile(form, "start", workspace, 1);
    Set<String> started = workspace.takeAssigned();
    workspace.startClock();
    Runnable step = Script.compile(form, "step", workspace, 1);
    Set<String> stepped = workspace.takeAssigned();
    Map<Quantity, Term> results = new LinkedHashMap<>();
    used.forEach(
        (name, q) -> {
          if (stepped.contains(name)) {
            results.put(q, workspace.read(name));
          } else if (!isWeights(q) && !started.contains(name)) {
            throw form.get("step")
                .error(
                    "it reads \"%s\" but never assigns it; of the circuit, a closed form sees only the inputs and the initial weights"
                        .formatted(name));
          }
        });
    if (results.isEmpty()) {
      throw form.get("step")
          .error("it assigns no population or synapse group, so there is nothing to compare");
    }
    return Optional.of(new Script(workspace, start, step, results));
  }

  private static boolean isWeights(Quantity quantity) {
    return quantity.kind() == Kind.SYNAPSES && quantity.variable().isEmpty();
  }

  /** What draws the test inputs. Its results are the input populations, in file order. */
  public Script testInputs(long seed) {
    Node test = section("test");
    if (inputs.isEmpty()) {
      throw test.error("the circuit has no inputs to draw; give only \"steps\" and \"cases\"");
    }
    Workspace workspace = matrices.workspace();
    workspace.seed(seed);
    for (Population input : inputs) {
      workspace.declare(input.name(), () -> Term.variable(input.size(), 1, zeros -> {}));
    }
    Runnable start = Script.compile(test, "start", workspace, 1);
    workspace.startClock();
    Node written = test.get("step");
    Runnable step = Script.compile(test, "step", workspace, 1);
    Set<String> assigned = workspace.takeAssigned();
    Map<Quantity, Term> results = new LinkedHashMap<>();
    for (Population input : inputs) {
      if (!assigned.contains(input.name())) {
        throw written.error("it gives the input \"" + input.name() + "\" no value");
      }
      results.put(
          new Quantity(Kind.INPUT, input.name(), "", input.size(), 1),
          workspace.read(input.name()));
    }
    return new Script(workspace, start, step, results);
  }

  /** The measures and claims. The source gives the circuit's state after each step. */
  public Checks checks(Quantity.Source source) {
    Workspace workspace = matrices.workspace();
    forEachName(
        workspace,
        (name, q) -> workspace.define(name, "in the circuit", () -> fetched(q, workspace, source)));
    workspace.startClock();
    Map<String, Node> written = root.members("measures");
    written.forEach(
        (name, node) -> {
          Scope.checkIdentifier(name, node);
          if (workspace.has(name)) {
            throw node.error("the name \"" + name + "\" is already in use; rename the measure");
          }
        });
    Map<String, Formula> compiled = new HashMap<>();
    Formula.inOrder(
        written,
        (name, node) -> {
          Term term = Formula.compile(node, workspace).term();
          if (!term.isNumber()) {
            throw node.error(
                "a measure is one number, but this is %s; write norm(A), or max(A(:)) and the like"
                    .formatted(term.size()));
          }
          Term cached = Formula.at(node, () -> workspace.cached(term));
          workspace.define(name, "a measure", () -> cached);
          compiled.put(name, new Formula(node, cached));
        });
    Map<String, Formula> measures = new LinkedHashMap<>();
    written.keySet().forEach(name -> measures.put(name, compiled.get(name)));
    List<Checks.Claim> claims = new ArrayList<>();
    for (String when : List.of("always", "finally")) {
      for (Node node : Formula.list(section("claims"), when)) {
        claims.add(
            new Checks.Claim(
                Formula.compile(node, workspace).requireCondition("error < 0.1"),
                when.equals("always"),
                Formula.names(node).stream().filter(written::containsKey).toList()));
      }
    }
    return new Checks(workspace, measures, claims);
  }

  private static Term fetched(Quantity quantity, Workspace workspace, Quantity.Source source) {
    return workspace
        .fetched(quantity.rows(), quantity.columns(), source.reader(quantity))
        .asCondition(quantity.kind() == Kind.PHASE);
  }

  /**
   * Gives each quantity its names. They hide a matrix, such as the one that a group starts from.
   */
  private void forEachName(Workspace workspace, BiConsumer<String, Quantity> namer) {
    Map<String, List<Quantity>> byName =
        quantities.stream()
            .filter(q -> q.variable().isEmpty())
            .collect(
                Collectors.groupingBy(Quantity::name, LinkedHashMap::new, Collectors.toList()));
    byName.forEach(
        (name, all) -> {
          if (all.size() == 1
              && (!parameters.containsKey(name) || all.get(0).kind() == Kind.PARAMETER)) {
            namer.accept(name, all.get(0));
            return;
          }
          String choices = all.stream().map(Quantity::fullName).collect(Collectors.joining(" or "));
          workspace.declare(
              name,
              () -> {
                throw new InputException(
                    "\"%s\" names two things; write %s, or rename one".formatted(name, choices));
              });
        });
    quantities.stream()
        .filter(q -> q.kind() != Kind.PARAMETER)
        .forEach(quantity -> namer.accept(quantity.fullName(), quantity));
  }

  /** The formula of each measure, in file order. */
  public Map<String, String> measureFormulas() {
    Map<String, String> formulas = new LinkedHashMap<>();
    root.members("measures").forEach((name, node) -> formulas.put(name, Formula.written(node)));
    return formulas;
  }

  /** The theory as the file has it: each part's heading, and its lines. */
  public Map<String, List<String>> written() {
    Map<String, List<String>> parts = new LinkedHashMap<>();
    parts.put(
        "Matrices",
        root.members("matrices").entrySet().stream()
            .map(e -> matrices.written(e.getKey(), e.getValue()))
            .toList());
    parts.put("Closed form, at the start", Script.written(section("closedForm"), "start"));
    parts.put("Closed form, each step", Script.written(section("closedForm"), "step"));
    parts.put(
        "Measures",
        measureFormulas().entrySet().stream().map(e -> e.getKey() + " = " + e.getValue()).toList());
    parts.put("Claims, always", claims("always"));
    parts.put("Claims, finally", claims("finally"));
    parts.put("Test inputs, at the start", Script.written(section("test"), "start"));
    parts.put("Test inputs, each step", Script.written(section("test"), "step"));
    parts.values().removeIf(List::isEmpty);
    return parts;
  }
}
