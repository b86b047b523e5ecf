package dev.ganglion.report;

import dev.ganglion.metrics.Confusion;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Points;
import dev.ganglion.report.internal.timeline.Clock;
import dev.ganglion.report.internal.timeline.Panels;
import dev.ganglion.report.internal.timeline.Recording;
import dev.ganglion.report.internal.timeline.StateRibbons;
import dev.ganglion.segment.Segmentation;
import dev.ganglion.segment.Segmentation.Segment;
import dev.ganglion.segment.internal.Dataset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** The page for a segmentation: the labels over time, and typical stretches of each state. */
public final class SegmentReport {
  private static final int EXAMPLES = 3;
  private static final int LONGEST_EXAMPLE = 500;
  private static final int MOST_CHANNELS = 3;
  private static final int MOST_LISTED = 100;

  /** The middle of a segment, by its first sample among those of all recordings. */
  private record Example(Segment segment, int first, int length) {}

  private final Segmentation found;
  private final Dataset data;
  private final List<String> names;
  private final Page page;
  private int playing;

  private SegmentReport(Segmentation found, List<String> names, Invocation invocation) {
    this.found = found;
    this.names = names;
    data = found.data();
    page = new Page("States", "of " + String.join(", ", names), "", invocation.version());
  }

  /** The page, in UTF-8. The names are those of the recordings. */
  public static byte[] html(Segmentation found, List<String> names, Invocation invocation) {
    SegmentReport report = new SegmentReport(found, names, invocation);
    Page page = report.page;
    page.fact("states", Formats.whole(found.states()))
        .fact("segments", Formats.whole(found.segments().size()))
        .fact("samples", Formats.whole(report.data.length()))
        .fact("circuit", found.circuit());
    found.warnings().forEach(page::warning);
    Recording recording = report.record();
    recording.addWhole(page, names.size() > 1 ? "The recordings, end to end" : "The recording");
    if (recording.needsCloseUp()) {
      page.section("Close up").timeline("closeUp");
    }
    report.addExamples();
    report.addSegments();
    return recording.fitInto(page.howToRepeat(invocation.command()));
  }

  private Recording record() {
    int[] labels = found.labels();
    Confusion confusion = data.score(labels);
    Optional<StateRibbons.Truth> truth =
        Optional.of(
                new StateRibbons.Truth(
                    () -> data.truth(playing), () -> data.stateNames, confusion::assignment))
            .filter(known -> confusion.total() > 0);
    double period = data.trials.get(0).period();
    Clock clock = period > 0 ? new Clock("time (s)", period) : new Clock("sample", 1);
    Recording recording =
        new Recording(0, clock, new StateRibbons(found.states(), () -> labels[playing], truth));
    Panels.addSignal(recording, data.channels, channel -> data.value(playing, channel));
    for (playing = 0; playing < labels.length; playing++) {
      recording.record();
    }
    return recording;
  }

  private void addExamples() {
    List<List<Example>> states =
        IntStream.range(0, found.states())
            .mapToObj(this::examples)
            .filter(list -> !list.isEmpty())
            .toList();
    page.section("Typical stretches of each state")
        .paragraph(
            "Each plot shows the middle of up to three of the state's most confident segments, one after another. The plots of a channel share their scale.");
    int longest = states.stream().flatMap(List::stream).mapToInt(Example::length).max().orElse(1);
    for (int channel : found.channelsUsed().stream().limit(MOST_CHANNELS).toList()) {
      DoubleSummaryStatistics range =
          states.stream()
              .flatMap(List::stream)
              .flatMapToInt(
                  example -> IntStream.range(example.first, example.first + example.length))
              .mapToDouble(t -> data.value(t, channel))
              .summaryStatistics();
      Axis values = Axis.linear(data.channels.get(channel));
      Axis shared =
          range.getMax() > range.getMin() ? values.between(range.getMin(), range.getMax()) : values;
      page.figures(
          states.stream().map(examples -> figure(examples, longest, channel, shared)).toList(),
          180);
    }
  }

  private List<Example> examples(int state) {
    List<Segment> own = found.segments().stream().filter(s -> s.state() == state).toList();
    double meanLength = own.stream().mapToInt(s -> s.end() - s.start()).average().orElse(0);
    return own.stream()
        .filter(s -> s.end() - s.start() >= meanLength / 2)
        .sorted(Comparator.comparingDouble(Segment::confidence).reversed())
        .limit(EXAMPLES)
        .map(
            s -> {
              int length =
                  Math.min(s.end() - s.start(), LONGEST_EXAMPLE / Math.min(EXAMPLES, own.size()));
              return new Example(
                  s,
                  data.origin(s.recording()) + s.start() + (s.end() - s.start() - length) / 2,
                  length);
            })
        .toList();
  }

  private Figure figure(List<Example> examples, int longest, int channel, Axis values) {
    Points line = new Points();
    int place = 0;
    for (Example example : examples) {
      for (int t = 0; t < example.length; t++) {
        line.add(place++, data.value(example.first + t, channel));
      }
      line.add(Double.NaN, Double.NaN);
      place += longest / 10;
    }
    int state = examples.get(0).segment.state();
    Axis samples = Axis.whole("samples").between(0, 1.1 * LONGEST_EXAMPLE);
    return new Figure("State " + state, samples, values)
        .add(Mark.line(Palette.of(state)).sized(1.2), line);
  }

  private void addSegments() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("recording", "state", "first sample", "samples", "start (s)", "confidence"));
    for (Segment s : found.segments().stream().limit(MOST_LISTED).toList()) {
      rows.add(
          List.of(
              names.get(s.recording()),
              Formats.whole(s.state()),
              Formats.whole(s.start()),
              Formats.whole(s.end() - s.start()),
              Double.isNaN(s.startSeconds())
                  ? "unknown"
                  : String.format(Locale.ROOT, "%.3f", s.startSeconds()),
              String.format(Locale.ROOT, "%.2f", s.confidence())));
    }
    page.section(
            found.segments().size() > MOST_LISTED
                ? "The first " + MOST_LISTED + " segments"
                : "Segments")
        .table(1, rows);
  }
}
