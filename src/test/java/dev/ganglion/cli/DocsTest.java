package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.StringTokenizer;
import org.apache.commons.text.matcher.StringMatcherFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs what the manual shows, so that it cannot go stale. */
class DocsTest {
  private static final String FILE_NAME =
      "[\\w./-]+\\.(csv|tsv|json|jsonl|html|npy|wav|txt|ckpt|states|java|svg|dot|sh)";

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(Stream.of(Path.of("README.md")), docs.sorted())
          .filter(page -> page.toString().endsWith(".md"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void shortCommandsSucceed(Path page) throws IOException {
    follow(page);
  }

  @Test
  void theTutorialEndsAsItSays() throws IOException {
    follow(Path.of("docs/tutorial.md"));
    Path signal = folder.resolve("signal.csv");
    Path compete = folder.resolve("compete.json");

    JsonNode summary = Cli.run("run", compete, signal, "--truth=state", "--json").ok().json();

    assertThat(summary.get("score").asDouble()).isGreaterThan(0.9);
    double first = summary.at("/weights/w/0/0").asDouble();
    double second = summary.at("/weights/w/1/0").asDouble();
    assertThat(Math.max(first, second)).isBetween(0.75, 1.05);
    assertThat(Math.min(first, second)).isBetween(-0.65, -0.35);
    String json = Files.readString(compete);
    Files.writeString(compete, json.replace("\"n.total\"", "\"n.total\", \"weight\": 1.01"));
    assertThat(Cli.run("compare", compete, signal).code()).isOne();
    Files.writeString(compete, json.replace("\"rate\": \"rate\"", "\"rate\": \"rate * n\""));
    Cli.run("check", compete).refused("non-local");
  }

  @Test
  void theApiExampleTellsTwoTonesApart() throws Exception {
    String source = matches("```java\n(.*?)```", Path.of("docs/api.md")).get(0).group(1);
    Path file = Files.writeString(folder.resolve("Example.java"), source);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Process example =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), file.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(example.getInputStream().readAllBytes(), UTF_8))
        .contains("state 0", "state 1");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    for (MatchResult link : matches("]\\((?!http)([^)#\\s]*)#?([^)\\s]*)\\)", page)) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (!link.group(2).isEmpty()) {
        assertThat(matches("^#+ ([^\n]*)", target).stream().map(DocsTest::anchor))
            .as(link.group())
            .contains(link.group(2));
      }
    }
  }

  private void follow(Path page) throws IOException {
    for (MatchResult block : matches("as `([\\w.-]+)`:\\s+```json\n(.*?)```", page)) {
      Files.writeString(folder.resolve(block.group(1)), block.group(2));
    }
    for (MatchResult block : matches("^```sh\n(.*?)```", page)) {
      for (String line : block.group(1).replace("\\\n", " ").lines().toList()) {
        if (!line.startsWith("mvn ")) {
          assertThat(line).startsWith("./ganglion ");
          Cli command = Cli.run(arguments(line));
          assertThat(command.code()).as("%s%n%s", line, command.err()).isZero();
        }
      }
    }
  }

  /** Files go to the test's folder, as if the command ran there. */
  private Object[] arguments(String line) {
    List<Object> arguments = new ArrayList<>();
    StringTokenizer words = new StringTokenizer(line.replaceFirst("\\s+# .*", ""));
    words.setQuoteMatcher(StringMatcherFactory.INSTANCE.quoteMatcher()).next();
    for (String word : words.getTokenList().subList(1, words.size())) {
      int start = word.indexOf('=') + 1;
      String value = word.substring(start);
      boolean ours = value.matches(FILE_NAME) && !value.startsWith("circuits/");
      arguments.add(ours ? word.substring(0, start) + folder.resolve(value) : word);
    }
    return arguments.toArray();
  }

  private static String anchor(MatchResult heading) {
    return heading.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static List<MatchResult> matches(String regex, Path page) throws IOException {
    return Pattern.compile(regex, Pattern.DOTALL | Pattern.MULTILINE)
        .matcher(Files.readString(page))
        .results()
        .toList();
  }
}
