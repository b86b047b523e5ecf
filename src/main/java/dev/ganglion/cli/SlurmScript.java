package dev.ganglion.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A batch script that runs the sweep on the command line as a job array, a shard to a job. */
final class SlurmScript {
  /** Options that the script gives by itself, or has no use for. */
  private static final Set<String> REPLACED =
      Set.of("--slurm", "--jobs", "--results", "--threads", "--progress");

  private final ParseResult given;
  private final List<OptionSpec> rankingOptions;
  private final Path results;
  private final int jobs;

  SlurmScript(CommandSpec sweep, Path results, int jobs) {
    given = sweep.commandLine().getParseResult();
    rankingOptions = Objects.requireNonNull(sweep.mixins().get("ranking")).options();
    this.results = results;
    this.jobs = jobs;
  }

  String text() {
    List<String> search =
        options(given, option -> !REPLACED.contains(option.longestName()) && !ranks(option));
    // A shard must know whether it keeps scores or measures.
    search.addAll(options(given, option -> option.longestName().equals("--rank")));
    search.add("--");
    search.addAll(positionals(given));
    return """
        #!/bin/bash
        #SBATCH --job-name=ganglion-sweep
        #SBATCH --array=1-%1$s
        #SBATCH --cpus-per-task=%2$s
        #SBATCH --requeue
        # Submit this with sbatch, to which you can add a partition, account or time limit.
        # If jobs were stopped, submit it again: each resumes its shard. When all have ended:
        #   %3$s
        set -euo pipefail
        shard=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch}
        read -ra options <<<"${JAVA_OPTS:-}"
        cd %4$s
        exec %5$s sweep \\
          --shard="$shard/%1$s" --threads="${SLURM_CPUS_PER_TASK:-1}" --results=%6$s \\
          %7$s
        """
        .formatted(
            jobs,
            given.matchedOptionValue("--threads", 1),
            merge(),
            quoted(Path.of("").toAbsolutePath().toString()),
            launcher(),
            shardFile("\"$shard\""),
            line(search));
  }

  String instructions(Path script) {
    return "submit the %s jobs with%n  sbatch %s%nand when they have ended, join their results with%n  %s"
        .formatted(jobs, quoted(script.toString()), merge());
  }

  /**
   * One word for the shell, on one line. Slurm reads a script's lines for directives without regard
   * to quotes, so line ends are escaped.
   */
  static String quoted(String word) {
    if (word.matches("[\\w@%+=:,./-]+")) {
      return word;
    }
    StringBuilder text = new StringBuilder("'");
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if (c == '\'') {
        text.append("'\\''");
      } else if (c < ' ') {
        text.append("'$'\\%03o''".formatted((int) c));
      } else {
        text.append(c);
      }
    }
    return text.append('\'').toString();
  }

  private String merge() {
    List<String> words = options(given, this::ranks);
    words.add(0, "--results=" + results);
    return "ganglion merge " + line(words) + " " + shardFile("*");
  }

  private boolean ranks(OptionSpec option) {
    return rankingOptions.stream().anyMatch(o -> o.longestName().equals(option.longestName()));
  }

  private String shardFile(String number) {
    String start = RankingOptions.beside(results, "-").toString();
    return quoted(start.startsWith("-") ? "./" + start : start) + number + "of" + jobs + ".jsonl";
  }

  static List<String> positionals(ParseResult given) {
    return given.matchedPositionalsSet().stream()
        .flatMap(p -> p.originalStringValues().stream())
        .toList();
  }

  /** Some of the options as they were given, a word each. */
  static List<String> options(ParseResult given, Predicate<OptionSpec> wanted) {
    List<String> words = new ArrayList<>();
    for (OptionSpec option : given.matchedOptionsSet().stream().filter(wanted).toList()) {
      if (option.typeInfo().isBoolean()) {
        words.add(option.longestName());
      } else {
        option.originalStringValues().forEach(v -> words.add(option.longestName() + "=" + v));
      }
    }
    return words;
  }

  static String line(List<String> words) {
    return words.stream().map(SlurmScript::quoted).collect(Collectors.joining(" "));
  }

  /** This very Java and jar, so that no job builds one. A native image has no class path. */
  private static String launcher() {
    String program = quoted(ProcessHandle.current().info().command().orElse("java"));
    String classPath = System.getProperty("java.class.path", "");
    return classPath.isEmpty()
        ? program
        : "%s ${options[@]+\"${options[@]}\"} -cp %s %s"
            .formatted(program, quoted(classPath), Main.class.getName());
  }
}
