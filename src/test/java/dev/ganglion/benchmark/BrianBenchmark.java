package dev.ganglion.benchmark;

import dev.ganglion.engine.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Brian 2 in C++ standalone mode and Ganglion in turn, each run in a new process. A network gets no
 * ratio unless both computed the same thing.
 */
@Command(
    name = "BrianBenchmark",
    mixinStandardHelpOptions = true,
    description = "Times Ganglion against Brian 2. PYTHON names an interpreter that has Brian.")
public final class BrianBenchmark implements Callable<Integer> {
  private static final int OWN_CHOICE = 0;

  @Parameters(
      arity = "0..1",
      defaultValue = "3",
      paramLabel = "ROUNDS",
      description = "Default: 3.")
  private int rounds;

  @Option(
      names = "--networks",
      split = ",",
      paramLabel = "NAME",
      description = "Of ${COMPLETION-CANDIDATES}. Default: all, or with --alone those tuned on.")
  private List<Workload> networks = List.of();

  @Option(
      names = "--threads",
      split = ",",
      defaultValue = "1,2,0",
      paramLabel = "N",
      description = "Default: 1,2,0, where 0 is Ganglion's own choice. Two need two idle cores.")
  private List<Integer> threadCounts;

  @Option(names = "--alone", description = "Time only Ganglion, as when tuning it.")
  private boolean alone;

  @Option(
      names = "--cache",
      defaultValue = "target/brian",
      paramLabel = "FOLDER",
      description = "Keeps Brian's builds (target/brian). Only a new one times the whole command.")
  private Path cache;

  private BrianBenchmark() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new BrianBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (rounds < 1 || (!alone && !threadCounts.contains(1))) {
      System.err.println("ROUNDS must be at least 1, and without --alone, --threads must list 1");
      return 2;
    }
    List<Workload> usual =
        Arrays.stream(Workload.values()).filter(w -> !alone || w.isTunedOn()).toList();
    int status = 0;
    for (Workload workload : networks.isEmpty() ? usual : networks) {
      String remark = workload.isTunedOn() ? "" : ", not tuned on";
      System.out.println(workload + ": " + workload.steps + " steps" + remark);
      if (!(alone ? timeAlone(workload) : race(workload))) {
        System.out.println("  The runs computed different things, so there is no ratio.");
        status = 1;
      }
    }
    return status;
  }

  private boolean timeAlone(Workload workload) throws IOException, InterruptedException {
    Map<Integer, Rounds> ours = new LinkedHashMap<>();
    Map<Integer, Rounds> busy = new LinkedHashMap<>();
    Set<String> fingerprints = new HashSet<>();
    for (int round = 0; round < rounds; round++) {
      for (int threads : threadCounts) {
        Workload.Timing timing = workload.time(threads);
        add(ours, threads, timing.seconds());
        add(busy, threads, timing.cpuSeconds());
        fingerprints.add(timing.fingerprint());
      }
    }
    printTimes("Ganglion", ours);
    printTimes("Calling thread's CPU time", busy);
    print("Fingerprint of the final state", String.join(", ", fingerprints));
    return fingerprints.size() == 1;
  }

  private boolean race(Workload workload) throws IOException, InterruptedException {
    // Counting each neuron's spikes takes time, so an untimed run does it. The timed runs must then
    // end in the same state as that one.
    Simulation checked = workload.start(1);
    Map<Integer, BrianProgram> programs = new TreeMap<>();
    for (int threads : threadCounts) {
      if (threads != OWN_CHOICE) {
        programs.put(threads, BrianProgram.of(workload, checked, threads, cache));
      }
    }
    if (!agree(workload, Columns.results(checked, workload.steps), programs)) {
      return false;
    }
    String fingerprint = Columns.state(checked).fingerprint();
    Map<Integer, Rounds> ours = new LinkedHashMap<>();
    Map<Integer, Rounds> brians = new LinkedHashMap<>();
    for (int round = 0; round < rounds; round++) {
      for (int threads : threadCounts) {
        if (programs.containsKey(threads)) {
          add(brians, threads, programs.get(threads).time());
        }
        Workload.Timing timing = workload.time(threads);
        add(ours, threads, timing.seconds());
        if (!timing.fingerprint().equals(fingerprint)) {
          print("Ganglion, " + describe(threads), "ended in another state than the checked run");
          return false;
        }
      }
    }
    printTimes("Brian", brians);
    printTimes("Ganglion", ours);
    printRatios(brians, ours);
    if (programs.get(1).scriptSeconds().isPresent()) {
      double brian = programs.get(1).scriptSeconds().getAsDouble();
      double ganglion = Finished.ganglion(workload.file, workload.steps).seconds();
      String figures = "Brian %.1f s with its build, Ganglion %.1f s: %.1f times as fast";
      print(
          "Whole command, once",
          String.format(Locale.ROOT, figures, brian, ganglion, brian / ganglion));
    }
    return true;
  }

  private static boolean agree(Workload workload, Columns ours, Map<Integer, BrianProgram> programs)
      throws IOException {
    boolean all = true;
    for (String name : ours.byName().keySet()) {
      for (int threads : programs.keySet()) {
        Agreement.Verdict verdict =
            workload.agreement.judge(ours.byName().get(name), programs.get(threads).result(name));
        String word = verdict.agrees() ? "agrees: " : "DIFFERS: ";
        print(name + ", Brian on " + threads, word + verdict.figures());
        all &= verdict.agrees();
      }
    }
    return all;
  }

  private static void add(Map<Integer, Rounds> times, int threads, double seconds) {
    times.computeIfAbsent(threads, t -> new Rounds()).add(seconds);
  }

  private static void printRatios(Map<Integer, Rounds> brians, Map<Integer, Rounds> ours) {
    print("Times as fast, one thread each", brians.get(1).over(ours.get(1)));
    if (!brians.containsKey(2)) {
      return;
    }
    if (ours.containsKey(OWN_CHOICE)) {
      Rounds best = Collections.min(brians.values(), Comparator.comparingDouble(Rounds::median));
      print("Times as fast, default against best", best.over(ours.get(OWN_CHOICE)));
    }
    print("Brian's gain from a second thread", brians.get(1).over(brians.get(2)));
    print("Ganglion's gain from a second thread", ours.get(1).over(ours.get(2)));
  }

  private static void printTimes(String what, Map<Integer, Rounds> times) {
    times.forEach((threads, seconds) -> print(what + ", " + describe(threads), seconds + ""));
  }

  private static String describe(int threads) {
    return threads == OWN_CHOICE ? "default" : threads + (threads == 1 ? " thread" : " threads");
  }

  private static void print(String what, String figures) {
    System.out.printf("  %-37s %s%n", what, figures);
  }
}
