package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** The outcome of a command that ran in this process. */
public record Cli(int code, String out, String err) {
  /** Runs a command with nothing on standard input. Arguments may be paths or numbers. */
  public static Cli run(Object... args) {
    return pipe(new byte[0], args);
  }

  /** Runs a command with the given bytes on standard input. */
  public static Cli pipe(byte[] input, Object... args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int code = Main.execute(new ByteArrayInputStream(input), out, err, words);
    return new Cli(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Asserts that the command succeeded. */
  public Cli ok() {
    assertThat(code).as(err).isZero();
    return this;
  }

  /** Asserts that the command refused its input, with all these phrases in its message. */
  public Cli refused(String... phrases) {
    assertThat(code).as(err).isEqualTo(Main.BAD_INPUT);
    assertThat(err).contains(phrases).doesNotContain("\tat ");
    return this;
  }

  /** Parses standard output. */
  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + out, e);
    }
  }
}
