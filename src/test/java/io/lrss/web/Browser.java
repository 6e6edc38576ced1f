package io.lrss.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.ElementNotInteractableException;
import org.openqa.selenium.Keys;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, as installed: nothing is downloaded. */
public final class Browser implements AutoCloseable {
  /** Held, because the logging framework forgets the level of a logger that nobody holds. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private final ChromeDriver driver;
  private final Path downloads;

  public Browser(Path downloads) {
    this.downloads = downloads;
    SELENIUM.setLevel(Level.SEVERE);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--window-size=1400,1000",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver"))
                .withTimeout(Duration.ofMinutes(1))
                .build(),
            options);
  }

  private static File onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError(names[0] + " is not on PATH; this test needs it"))
        .toFile();
  }

  /** Waits until an assertion about the page holds. */
  public static void eventually(ThrowingRunnable assertion) {
    patiently().untilAsserted(assertion);
  }

  private static ConditionFactory patiently() {
    return Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .atMost(Duration.ofSeconds(Long.getLong("browser.patience", 120)));
  }

  public void open(URI page) {
    driver.get("about:blank");
    driver.get(page.toString());
  }

  public WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Clicks a match, once the page has drawn one that can take the click. */
  public void click(String selector) {
    patiently()
        .ignoreExceptionsMatching(
            e ->
                e instanceof NoSuchElementException
                    || e instanceof StaleElementReferenceException
                    || e instanceof ElementNotInteractableException)
        .untilAsserted(() -> find(selector).click());
  }

  /** The text of each match that is on show. */
  public List<String> texts(String selector) {
    return ofEach(selector, "element.textContent");
  }

  /** Waits until the matches that are on show have these texts. */
  public void shows(String selector, String... texts) {
    eventually(() -> assertThat(texts(selector)).containsExactly(texts));
  }

  /** The sensor of each matching node that is on show. */
  List<String> sensors(String selector) {
    return ofEach(selector, "element.dataset.sensor");
  }

  @SuppressWarnings("unchecked")
  private List<String> ofEach(String selector, String expression) {
    return (List<String>)
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])]"
                + ".filter(element => element.checkVisibility()).map(element => %s)"
                    .formatted(expression),
            selector);
  }

  Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  /** Types into whatever has the focus. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Presses Tab until the focus is on a match. */
  void tabTo(String selector) {
    for (int stop = 0; stop < 40; stop++) {
      press(Keys.TAB);
      if (evaluate("document.activeElement.matches('" + selector + "')").equals(true)) {
        return;
      }
    }
    throw new AssertionError("Tab does not reach " + selector);
  }

  /** Clicks at so many pixels from an element's top right corner. */
  void clickInside(String selector, int fromRight, int fromTop) {
    WebElement element = find(selector);
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    Dimension size = element.getSize();
    new Actions(driver)
        .moveToElement(element, size.width / 2 - fromRight, fromTop - size.height / 2)
        .click()
        .perform();
  }

  /** Clicks a button, and gives the new file whose name ends so. */
  Path download(String button, String ending) throws IOException {
    Optional<Path> earlier = saved(ending);
    if (earlier.isPresent()) {
      Files.delete(earlier.get());
    }
    click(button);
    eventually(() -> assertThat(saved(ending)).isPresent());
    return saved(ending).orElseThrow();
  }

  /** The lines of a table that a button saves, after its byte order mark. */
  List<String> downloadTable(String button, String ending) throws IOException {
    String table = Files.readString(download(button, ending));
    assertThat(table).startsWith("\uFEFF");
    return table.substring(1).lines().toList();
  }

  /** Runs a check at the size of another screen. */
  void atSize(int width, int height, Runnable check) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", width < 720));
    try {
      check.run();
    } finally {
      devTools("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  private Optional<Path> saved(String ending) throws IOException {
    try (Stream<Path> files = Files.list(downloads)) {
      return files.filter(f -> f.toString().endsWith(ending) && f.toFile().length() > 0).findAny();
    }
  }

  Map<String, Object> devTools(String command, Map<String, Object> parameters) {
    return driver.executeCdpCommand(command, parameters);
  }

  /** The warnings and errors since the last call. */
  public List<String> console() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
