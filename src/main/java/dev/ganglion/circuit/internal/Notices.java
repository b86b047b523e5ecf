package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.circuit.internal.model.Watch;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Operator;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a circuit may do but probably does not mean. None of it is an error, since a circuit that
 * loads today must go on loading.
 *
 * @param unread those of parameters that nothing reads
 * @param texts the other notices that follow from the file alone
 * @param watches by population, the numbers to look at while it runs
 */
public record Notices(List<String> unread, List<String> texts, Map<String, List<Watch>> watches) {
  /** Checking the slopes of equations costs as much as a step. */
  private static final int RARELY = 256;

  static Notices of(Parts parts, Node written) {
    List<String> texts = new ArrayList<>();
    Map<String, List<Watch>> watches = new HashMap<>();
    for (Population population : parts.populations().values()) {
      Node.Place place = written.get("populations").get(population.name()).place();
      List<Watch> own =
          new ArrayList<>(
              stepTooLong(population, parts.details(population.name()).stages(), place));
      saturation(population, parts.scope().parameters().getOrDefault("dt", 1.0), place)
          .ifPresent(own::add);
      for (Watch watch : own) {
        if (watch.value().fold(parts.scope().parameters()) instanceof Constant fixed
            && !(fixed.value() >= watch.low() && fixed.value() <= watch.high())) {
          texts.add(watch.notice().apply(fixed.value()));
        }
      }
      watches.put(population.name(), own);
    }
    for (Synapses group : parts.synapses()) {
      chanceAsTruth(group, parts).ifPresent(texts::add);
      delayedCoupling(group, parts).ifPresent(texts::add);
    }
    return new Notices(unreadParameters(written), List.copyOf(texts), watches);
  }

  /** The same with the notices of other circuits, such as those of its phases. */
  Notices plus(Stream<Circuit> others) {
    return new Notices(
        unread,
        Stream.concat(
                texts.stream(), others.flatMap(other -> other.model().notices().texts.stream()))
            .distinct()
            .toList(),
        watches);
  }

  /** An algorithm in Java reads parameters by name, so its circuit cannot be checked. */
  private static List<String> unreadParameters(Node root) {
    if (root.find("closedForm").filter(form -> form.has("algorithm")).isPresent()) {
      return List.of();
    }
    Node rest =
        root.without("parameters").without("require").without("name").without("neuronTypes");
    Set<String> read = Scope.words(rest).collect(Collectors.toSet());
    read.add("dt");
    for (Node type : root.members("neuronTypes").values()) {
      Map<String, Node> settings = new HashMap<>(type.members("constants"));
      settings.putAll(type.members("formulas"));
      settings.values().forEach(fallback -> Scope.words(fallback).forEach(read::add));
      Scope.words(type).filter(word -> !settings.containsKey(word)).forEach(read::add);
    }
    Map<String, Node> unread = new LinkedHashMap<>(root.members("parameters"));
    // A parameter that is read reads those in its own formula.
    for (Deque<String> open = new ArrayDeque<>(read); !open.isEmpty(); ) {
      Optional.ofNullable(unread.remove(open.pop()))
          .ifPresent(formula -> Scope.words(formula).forEach(open::add));
    }
    return unread.entrySet().stream()
        .map(
            e ->
                "%1$s: nothing reads the parameter %2$s, so it has no effect; to give a setting its value, write \"%2$s\": \"%2$s\" there"
                    .formatted(e.getValue().place(), e.getKey()))
        .toList();
  }

  /** An explicit method overshoots when dt passes a time constant, or for several stages two. */
  private static List<Watch> stepTooLong(Population population, Stages stages, Node.Place place) {
    if (List.of(Integration.EXPONENTIAL, "exact").contains(stages.method())) {
      return List.of();
    }
    String method =
        stages.method().equals("euler") ? "Euler's method" : "the method " + stages.method();
    List<Watch> watches = new ArrayList<>();
    for (Assignment equation : population.equations()) {
      Slopes.exact(equation.formula(), equation.variable())
          .ifPresent(
              slope ->
                  watches.add(
                      new Watch(
                          Expression.call(Operator.MULTIPLY, slope, new Expression.Name("dt")),
                          stages.trials().isEmpty() ? -1 - 1e-9 : -2,
                          Double.POSITIVE_INFINITY,
                          RARELY,
                          seen ->
                              "%s: dt is too long for %s: it is %s times the time constant of %s, which therefore overshoots. Lower dt, or set \"method\" to \"exponential\""
                                  .formatted(place, method, brief(-seen), equation.variable()))));
    }
    return watches;
  }

  /** A threshold {@code uniform(0, 1) < p} is a probability of a spike. */
  private static Optional<Watch> saturation(Population population, double dt, Node.Place place) {
    Expression draw = Expression.call(Operator.UNIFORM, new Constant(0), new Constant(1));
    if (!(population.output() instanceof Population.Spikes spikes
        && spikes.threshold() instanceof Expression.Call test
        && test.operator() == Operator.LESS
        && test.operands().get(0).equals(draw)
        && !test.operands().get(1).isRandom())) {
      return Optional.empty();
    }
    return Optional.of(
        new Watch(
            test.operands().get(1),
            0,
            1,
            1,
            chance ->
                "%s: with dt in ms its rate is %s Hz, %s"
                    .formatted(
                        place,
                        brief(1000 * chance / dt),
                        chance < 0
                            ? "so it is silent; relu(...) says that this is meant"
                            : "more than one spike a step, so it fires at every step. A rate is per unit of time: write 20 Hz as 0.02, or lower dt")));
  }

  private static Optional<String> chanceAsTruth(Synapses group, Parts parts) {
    Map<String, Double> parameters = parts.scope().parameters();
    Expression formula =
        group.connectivity() instanceof Connectivity.Condition condition
            ? condition.condition()
            : group.connectivity() instanceof Connectivity.Probability chance
                ? chance.probability()
                : new Constant(1);
    List<Expression> found = new ArrayList<>();
    formula.contains(
        part ->
            part instanceof Expression.Call call
                && List.of(Operator.AND, Operator.OR).contains(call.operator())
                && found.addAll(
                    call.operands().stream()
                        .filter(operand -> isFraction(operand.fold(parameters)))
                        .toList()));
    return found.stream()
        .findFirst()
        .map(
            fraction ->
                "%s.connect: \"and\" and \"or\" take %s as true, not as a probability; multiply instead, as in 0.1 * (j < 80)"
                    .formatted(group.place(), fraction));
  }

  private static boolean isFraction(Expression formula) {
    return IntStream.range(0, 4)
        .mapToDouble(k -> Connectivity.at(formula, k / 2, k, new long[1]))
        .anyMatch(value -> value > 0 && value < 1);
  }

  private static Optional<String> delayedCoupling(Synapses group, Parts parts) {
    boolean equations =
        Stream.of(group.from(), group.to())
            .noneMatch(port -> parts.population(port.population()).equations().isEmpty());
    if (!equations
        || parts.isSpikes(group.from())
        || group.delay().shortest() != 1
        || group.delay().longest() != 1) {
      return Optional.empty();
    }
    return Optional.of(
        ("%s.delay: with a delay of 1, \"%s\" reads as 0 in step 0 and stands still during a method's stages. To couple equations, leave the delay out;"
                + " on a loop they then read the state at the start of the step")
            .formatted(group.place(), group.from()));
  }

  private static String brief(double value) {
    return Double.isFinite(value)
        ? Scope.show(new BigDecimal(value, new MathContext(3)).doubleValue())
        : Double.toString(value);
  }
}
