package dev.ganglion.report;

import static dev.ganglion.Programs.onPath;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, used as a reader would: with the mouse, and by what is on the screen. */
final class Browser implements AutoCloseable {
  /** It warns that it has no DevTools bindings, which are not needed. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private static final Pattern REQUEST =
      Pattern.compile("\"Network\\.requestWillBeSent\".*\"request\":\\{.*?\"url\":\"([^\"]*)\"");

  /** Pixels are read from a copy, as Chromium warns of a canvas that is read twice. */
  private static final String COPY =
      """
      const copy = (canvas) => {
        const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        context.drawImage(canvas, 0, 0);
        return context;
      };
      """;

  private final ChromeDriver driver;

  private Browser(File chromium, File chromedriver) {
    SELENIUM.setLevel(Level.SEVERE);
    ChromeOptions options = new ChromeOptions().setBinary(chromium);
    options.addArguments(
        "--headless",
        "--window-size=1320,1000",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root with its sandbox.
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build(), options);
  }

  /** Starts the browser, if it and its driver are on the PATH. */
  static Optional<Browser> start() {
    return onPath("chromium")
        .or(() -> onPath("chromium-browser"))
        .flatMap(chromium -> onPath("chromedriver").map(driver -> new Browser(chromium, driver)));
  }

  void open(Path page) {
    errors();
    requests();
    driver.get(page.toUri().toString());
    awaitPaint();
  }

  private void awaitPaint() {
    driver.executeAsyncScript("requestAnimationFrame(() => setTimeout(arguments[0]))");
  }

  /** What the console has shown since the last call. */
  List<String> errors() {
    return messages(LogType.BROWSER).toList();
  }

  /** What has been asked for since the last call, apart from the page itself and inline data. */
  List<String> requests() {
    String page = driver.getCurrentUrl();
    return messages(LogType.PERFORMANCE)
        .flatMap(message -> REQUEST.matcher(message).results().map(match -> match.group(1)))
        .filter(url -> !url.equals(page) && !url.startsWith("data:"))
        .toList();
  }

  private Stream<String> messages(String log) {
    return driver.manage().logs().get(log).getAll().stream().map(LogEntry::getMessage);
  }

  /** The visible text of all that a CSS selector finds. */
  List<String> texts(String selector) {
    return script(
            "return [...document.querySelectorAll(arguments[0])]"
                + ".filter(e => e.checkVisibility()).map(e => e.innerText.trim())",
            selector)
        .stream()
        .map(String::valueOf)
        .toList();
  }

  String text(String selector) {
    return String.join("\n", texts(selector));
  }

  /** A digest of the picture in every canvas that a selector finds. */
  List<?> pictures(String selector) {
    return script(
        COPY
            + """
        return [...document.querySelectorAll(arguments[0])].map(canvas =>
          new Uint32Array(copy(canvas).getImageData(0, 0, canvas.width, canvas.height).data.buffer)
            .reduce((digest, pixel) => (Math.imul(digest, 31) + pixel) | 0, 0))
        """,
        selector);
  }

  /**
   * The colours, as #rrggbb, along a row of a plot. Its height is given as a share of the plot's.
   */
  List<String> row(String figure, double share) {
    return script(
            COPY
                + """
            const [area, canvas] = [".u-over", "canvas"].map(s => document.querySelector(`${arguments[0]} .uplot ${s}`));
            const y = area.offsetTop + arguments[1] * area.offsetHeight;
            const { data } = copy(canvas).getImageData(area.offsetLeft + 1, y, area.offsetWidth - 2, 1);
            return Array.from({ length: data.length / 4 }, (_, k) =>
              "#" + [0, 1, 2].map(c => data[4 * k + c].toString(16).padStart(2, "0")).join(""));
            """,
            figure,
            share)
        .stream()
        .map(String::valueOf)
        .toList();
  }

  List<?> script(String source, Object... arguments) {
    Object result = driver.executeScript(source, arguments);
    assertThat(result).isInstanceOf(List.class);
    return (List<?>) result;
  }

  void click(String selector) {
    pointAt(selector, 0, 0).click().perform();
    awaitPaint();
  }

  /** Clicks a button that saves a file into a new folder, and returns that file. */
  Path save(String selector, Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent, "saved");
    driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
    click(selector);
    for (int frame = 0; frame < 1000; frame++, awaitPaint()) {
      File[] files =
          folder.toFile().listFiles((directory, name) -> name.matches(".*\\.(csv|png|svg)"));
      if (files.length > 0 && files[0].length() > 0) {
        return files[0].toPath();
      }
    }
    throw new AssertionError("nothing was saved by " + selector);
  }

  void doubleClick(String selector) {
    pointAt(selector, 0, 0).doubleClick().perform();
    awaitPaint();
  }

  /** Drags over so many pixels in the middle of an element. */
  void drag(String selector, int pixels) {
    Actions mouse = pointAt(selector, -pixels / 2, -20).clickAndHold();
    mouse.moveByOffset(pixels / 2, 20).moveByOffset(pixels / 2, 20).release().perform();
    awaitPaint();
  }

  /** What the pointer reads as it crosses a plot that it is over. */
  List<String> readouts(String selector) {
    return script(
            """
            const area = document.querySelector(arguments[0]);
            const { left, top, width } = area.getBoundingClientRect();
            return Array.from({ length: width }, (_, x) => {
              area.dispatchEvent(new MouseEvent("mousemove", { clientX: left + x, clientY: top + 9 }));
              return area.querySelector(".readout").textContent;
            });
            """,
            selector)
        .stream()
        .map(String::valueOf)
        .toList();
  }

  private Actions pointAt(String selector, int right, int down) {
    WebElement element = driver.findElement(By.cssSelector(selector));
    driver.executeScript("arguments[0].scrollIntoView({ block: 'center' })", element);
    return new Actions(driver, Duration.ZERO).moveToElement(element, right, down);
  }

  @Override
  public void close() {
    driver.quit();
  }
}
