package dev.ganglion.cli;

import dev.ganglion.experiment.SweepLog;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Join the results files of a sweep's shards, or rank one file again.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  ganglion merge search-*of8.jsonl --results search.jsonl --out best.json",
      "  ganglion merge search.jsonl --rank mean --top 20"
    })
final class MergeCommand extends Subcommand {

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Results files of one sweep.")
  List<Path> shards;

  @Option(
      names = "--results",
      paramLabel = "FILE",
      description = "Add all the trials to this results file, which a sweep can resume.")
  @Nullable Path results;

  @Mixin RankingOptions ranking;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    // A pattern may match the joined file too, which only ever grows.
    shards.stream()
        .filter(shard -> !shard.equals(results))
        .forEach(shard -> outputs.reads("the results of a sweep", shard));
    if (results != null) {
      outputs.claim("--results", results);
    }
    Path winner = ranking.winnerFile(results);
    ranking.prepare(winner, outputs);
    SweepLog log = SweepLog.merge(shards, results);
    if (log.missing() > 0) {
      terminal.notice(
          log.missing() + " trial(s) are missing: a shard is unfinished, or its file was left out");
    }
    return ranking.finish(log, winner, outputs, spec);
  }
}
