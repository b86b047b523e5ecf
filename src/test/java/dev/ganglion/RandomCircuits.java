package dev.ganglion;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws valid circuits that mix every kind of neuron, wiring, delay and rule. */
public final class RandomCircuits {
  /** On both sides of the sizes at which the engine changes from unrolled code to loops. */
  private static final List<Integer> SIZES = List.of(1, 2, 3, 5, 18, 40);

  private static final List<String> TYPES =
      List.of("instant", "leaky", "integrator", "lif", "poisson", "own");

  private record Group(String name, String type, int size) {
    boolean spikes() {
      return List.of("lif", "poisson", "own").contains(type);
    }
  }

  private final Random random;
  private final List<Group> groups = new ArrayList<>();
  private final List<String> synapses = new ArrayList<>();

  private final List<Integer> sizes;

  private RandomCircuits(long seed, List<Integer> sizes) {
    random = new Random(seed);
    this.sizes = sizes;
  }

  /** The circuit of one seed. */
  public static Circuit of(long seed) {
    return new RandomCircuits(seed, SIZES).draw();
  }

  /** One whose populations threads can share. Its wiring is sparse where it would be costly. */
  public static Circuit large(long seed) {
    return new RandomCircuits(seed, List.of(520, 780, 1030)).draw();
  }

  private Circuit draw() {
    groups.add(new Group("p0", "input", 1 + random.nextInt(3)));
    for (int k = 1, count = 2 + random.nextInt(4); k <= count; k++) {
      groups.add(new Group("p" + k, pick(TYPES), pick(sizes)));
    }
    Group last = groups.get(groups.size() - 1);
    boolean settles = !last.spikes() && random.nextBoolean();
    List<String> populations = groups.stream().map(g -> population(g, settles)).toList();
    String settle =
        "{'populations': ['%s'], 'iterations': 3, 'reset': %s}"
            .formatted(last.name(), random.nextBoolean());
    return TestCircuits.circuit(
        """
        'parameters': {'dt': 0.5, 'a': %s, 'b': 'a / 3'},
        'neuronTypes': {'own': {
          'formulas': {'drive': null}, 'state': {'v': 'uniform(0, 1)', 'ge': 0},
          'equations': {'v': '(2 + drive + ge - v) / 4', 'ge': '-ge / 3'}, 'method': '%s',
          'noise': {'v': 0.1}, 'threshold': 'v > 1', 'reset': {'v': 0, 'ge': 'ge - 0.1'},
          'refractory': 'i %% 3', 'hold': ['v']}},
        'populations': {%s}, 'synapses': {%s}, 'settle': [%s], 'output': '%s'
        """
            .formatted(
                random.nextDouble(),
                pick(List.of("euler", "exponential", "exact", "heun", "rk4")),
                String.join(",\n", populations),
                String.join(",\n", synapses),
                settles ? settle : "",
                last.name()));
  }

  private String population(Group group, boolean lastSettles) {
    String start =
        "'%s': {'neuron': '%s', 'size': %s".formatted(group.name(), group.type(), group.size());
    if (group.type().equals("input")) {
      return start + "}";
    }
    int index = groups.indexOf(group);
    boolean settles = lastSettles && index == groups.size() - 1;
    List<String> dendrites = List.of("d0", "d1").subList(0, 1 + random.nextInt(2));
    for (String dendrite : dendrites) {
      String pool = random.nextInt(4) == 0 ? ", 'pool': 'max'" : "";
      for (int k = random.nextInt(2); k < 2; k++) {
        Group from = pick(groups);
        boolean undelayed = groups.indexOf(from) < index || (settles && from.equals(group));
        connect(from, group, dendrite, undelayed, pool);
      }
    }
    List<Group> spiking = groups.stream().filter(Group::spikes).toList();
    if (group.spikes() && !group.type().equals("poisson")) {
      connect(pick(spiking), group, pick(List.of("ge", "v")), true, "");
    }
    List<String> names = new ArrayList<>(dendrites);
    names.addAll(List.of("a", "b", "i", "t"));
    String drive = "tanh(" + String.join(" + ", dendrites) + " + " + formula(names, 3) + ")";
    return start
        + switch (group.type()) {
          case "poisson" -> ", 'rate': 'abs(" + drive + ")'}";
          case "lif" ->
              pick(List.of("", ", 'resetAfterJumps': true", ", 'background': {'v': 'poisson(2)'}"))
                  + ", 'tau': 2, 'refractory': 1, 'drive': '20 + 5 * "
                  + drive
                  + "'}";
          case "own" -> ", 'drive': '" + drive + "'}";
          case "instant" -> ", 'drive': '" + drive + "'}";
          default -> ", 'rate': 'b', 'activation': 'sin(v)', 'drive': '" + drive + "'}";
        };
  }

  private void connect(Group from, Group to, String port, boolean undelayed, String pool) {
    List<String> patterns = new ArrayList<>(List.of("all", "all", "others", "0.4", "i <= j"));
    if (from.size() > 100 && random.nextInt(8) > 0) {
      patterns = new ArrayList<>(List.of("0.01", "abs(i - j) < 3"));
    }
    if (from.size() == to.size()) {
      patterns.addAll(List.of("one-to-one", "one-to-one"));
    }
    String delay = pick(List.of("0", "0", "2", "(i + j) % 3", "uniform(0, 5)"));
    synapses.add(
        "'s%s': {'from': '%s', %s, 'connect': '%s', 'weight': '%s', 'delay': '%s'%s%s}"
            .formatted(
                synapses.size(),
                from.name(),
                target(from, to, port),
                pick(patterns),
                pick(List.of("1", "-b", "normal(0, 0.3)", "(i - j) / 40")),
                undelayed ? delay : "1 + " + delay,
                pool,
                random.nextBoolean() ? ", 'plasticity': {" + rule(from, to) + "}" : ""));
  }

  private String target(Group from, Group to, String port) {
    String name = "'" + to.name() + "." + port + "'";
    if (random.nextInt(3) > 0) {
      return "'to': " + name;
    }
    String brought =
        "'to': {%s: 'w * x * %s'}, ".formatted(name, formula(List.of("w", "pre", "i", "j"), 1));
    return brought
        + pick(
            List.of(
                "'constants': {'x': 'uniform(0, 1)'}",
                "'state': {'x': 1}, 'equations': {'x': 'sin(post) - x'}, 'method': 'rk2', 'noise': {'x': 0.1}",
                "'state': {'x': 1}, 'equations': {'x': '(1 - x) / 3'}"
                    + (from.spikes() ? ", 'onPre': {'x': 'x / 2'}" : "")));
  }

  private String rule(Group from, Group to) {
    String modulator = ", 'modulator': '" + to.name() + "'";
    List<String> rules =
        new ArrayList<>(
            List.of(
                "'rule': 'hebbian', 'rate': 0.01, 'decay': 1",
                "'rule': 'oja', 'rate': 0.01",
                "'formula': 'if(i == j, 0, normal(0, 0.01))'",
                "'sums': {'size': 'w^2'}, 'periodic': {'w': 'w / sqrt(1 + size)'}, 'every': 3",
                "'rule': 'three-factor', 'rate': 0.01" + modulator,
                "'rule': 'eligibility', 'rate': 0.01, 'traceRate': 0.3" + modulator,
                "'formula': 'tanh("
                    + formula(List.of("w", "pre", "post", "i", "j"), 2)
                    + ") / 50'"));
    if (from.spikes() && to.spikes()) {
      rules = rules.subList(0, 1);
      rules.add("'rule': 'stdp', 'potentiation': 0.02, 'depression': 0.03");
      rules.add("'rule': 'three-factor-stdp', 'rate': 0.01" + modulator);
    }
    return pick(rules) + (random.nextBoolean() ? ", 'min': -0.5, 'max': 0.5" : "");
  }

  /** Operands are squeezed into (0, 1), where every function is finite. */
  private String formula(List<String> names, int depth) {
    if (depth == 0) {
      return pick(names);
    }
    if (random.nextInt(6) == 0) {
      return "if(i % 2, " + formula(names, depth - 1) + ", uniform(0, 1))";
    }
    Operator operator = pick(List.of(Operator.values()));
    List<String> operands =
        IntStream.range(0, operator.arity())
            .mapToObj(k -> "(0.5 + sin(" + formula(names, random.nextInt(depth)) + ") / 3)")
            .toList();
    String symbol = operator.symbol();
    boolean function = symbol.matches("\\w+") && !operator.isLogical();
    return function || operator.arity() == 1
        ? operands.stream().collect(Collectors.joining(", ", "(" + symbol + "(", "))"))
        : operands.stream().collect(Collectors.joining(" " + symbol + " ", "(", ")"));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
