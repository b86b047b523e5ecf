package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepFormatTest {
  private static final Path FROZEN = Path.of("src/test/resources/frozen/sweep-1.jsonl");

  @TempDir Path dir;

  private Cli merge(String text) throws IOException {
    return merge(text, "--rank=success");
  }

  private Cli merge(String text, String option) throws IOException {
    Path file = Files.writeString(dir.resolve("r.jsonl"), text);
    return Cli.run("merge", file, "--json", option);
  }

  private static List<Integer> order(Cli cli) {
    return cli.ok().json().findValues("trial").stream().map(JsonNode::asInt).toList();
  }

  private static String trial(int number, String scores) {
    return "{\"trial\":%s,\"parameters\":{\"rate\":0.1,\"order\":2},\"scores\":[%s]}\n"
        .formatted(number, scores);
  }

  private static String header() throws IOException {
    return Files.readAllLines(FROZEN).get(0) + "\n";
  }

  @Test
  void theFrozenFileGivesItsWinner() {
    Path best = dir.resolve("best.json");
    JsonNode json = Cli.run("merge", FROZEN, "--out", best, "--json").ok().json();
    assertThat(json.path("finished").asInt()).isEqualTo(5);
    assertThat(Circuit.load(best).parameters().get("rate"))
        .isEqualTo(json.at("/trials/0/parameters/rate").asDouble());
  }

  @Test
  void theFrozenFileResumesWithTheSameSignalsAndDraws() throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    List<String> lines = Files.readAllLines(FROZEN);
    Path circuit =
        Files.writeString(
            dir.resolve("c.json"), mapper.readTree(header()).path("circuit").toString());
    Path file = Files.write(dir.resolve("r.jsonl"), lines.subList(0, 6));
    Cli.run(
            "sweep",
            circuit,
            "--vary=rate=1e-3:10:log",
            "--vary=order=1:4:int",
            "--trials=5",
            "--signals=2",
            "--samples=2000",
            "--results",
            file)
        .ok();
    assertThat(mapper.readTree(Files.readAllLines(file).get(6)).path("parameters"))
        .isEqualTo(mapper.readTree(lines.get(6)).path("parameters"));
  }

  @Test
  void ranksBySuccessOrByMeanAndAFailedRunScoresNothing() throws IOException {
    String text = header() + trial(0, "1,null") + trial(1, "0.8,0.8") + trial(2, "0.85,0.5");
    assertThat(order(merge(text))).containsExactly(2, 0, 1);
    assertThat(order(merge(text, "--rank=mean"))).containsExactly(1, 2, 0);
    assertThat(order(merge(text, "--threshold=0.9"))).containsExactly(0, 1, 2);
  }

  @Test
  void takesWhatAnEditorLeavesAndDropsOnlyATornLine() throws IOException {
    String text = header() + trial(0, "0.9,0.9") + trial(1, "0.5,0.5");
    assertThat(order(merge("\uFEFF" + text.replace("\n", "\r\n\r\n").strip())))
        .containsExactly(0, 1);
    assertThat(order(merge(text.substring(0, text.length() - 3)))).containsExactly(0);
  }

  @Test
  void refusesDamageALaterFormatAndTrialsThatDisagree() throws IOException {
    merge(header() + trial(0, "0.9") + trial(1, "0.5,0.5")).refused("r.jsonl:2", "damaged");
    merge(header() + trial(0, "0.9,0.9") + trial(0, "0.5,0.5")).refused("other scores for trial 0");
    merge(header().replaceFirst("\"format\":1", "\"format\":2")).refused("has format 2");
  }

  @Test
  void aMutatedFileGivesARankingOrOurOwnError() throws IOException {
    Random random = new Random(1);
    byte[] marks = "0-9e\"{}[],:\n x".getBytes(UTF_8);
    for (int round = 0; round < 60; round++) {
      byte[] bytes = Files.readAllBytes(FROZEN);
      int place = random.nextInt(-600, 150);
      bytes[Math.floorMod(place, bytes.length)] = marks[random.nextInt(marks.length)];
      Cli cli = merge(new String(bytes, UTF_8));
      assertThat(cli.code()).as(cli.err()).isIn(Main.DONE, Main.BAD_INPUT);
    }
  }
}
