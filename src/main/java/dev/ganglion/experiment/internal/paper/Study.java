package dev.ganglion.experiment.internal.paper;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.internal.Message;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A result that can be reproduced.
 *
 * @param signals how many it takes unless told
 * @param setting the one of the {@link Options} that it reads, or empty
 */
public record Study(
    String name, int signals, String setting, BiFunction<Batch, Options, Reproduction> run) {
  public static final List<Study> ALL =
      List.of(
          new Study("table1", 100, "", (batch, options) -> ArSignals.table1(batch)),
          new Study("enhancements", 100, "", (batch, options) -> ArSignals.enhancements(batch)),
          new Study("weights", 100, "", (batch, options) -> ArSignals.weights(batch)),
          new Study("theory", 100, "", (batch, options) -> ArSignals.theory(batch)),
          new Study("vowels", 20, "voices", Study::vowels),
          new Study("mocap", 10, "data", Study::mocap),
          new Study("asymmetry", 100, "runs", (batch, o) -> Asymmetry.run(batch, o.runs())));

  /** What only some studies need. */
  public record Options(@Nullable Path voices, @Nullable Path data, int runs) {}

  public static Study named(String name, List<Study> studies) {
    List<String> names = studies.stream().map(Study::name).toList();
    if (!names.contains(name)) {
      throw new InputException("no result \"" + name + "\"" + Suggestions.hint(name, names));
    }
    return studies.get(names.indexOf(name));
  }

  private static Reproduction vowels(Batch batch, Options options) {
    if (options.voices() == null) {
      throw Message.of("vowels needs %s. %s", Message.setting("voices", "DIR"), Vowels.WHERE_TO_GET)
          .error();
    }
    return Vowels.run(batch, options.voices());
  }

  private static Reproduction mocap(Batch batch, Options options) {
    if (options.data() == null) {
      throw Message.of(
              "mocap needs %s. %s", Message.setting("data", "DIR"), MotionCapture.WHERE_TO_GET)
          .error();
    }
    return MotionCapture.run(batch, options.data());
  }
}
