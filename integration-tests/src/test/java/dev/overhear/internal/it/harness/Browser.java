package dev.overhear.internal.it.harness;

import static org.awaitility.Awaitility.await;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium from the PATH, which can reach nothing but loopback. */
public final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  public Browser() {
    Optional<File> browser = onPath("chromium", "chromium-browser");
    Optional<File> chromedriver = onPath("chromedriver");
    Product.require(
        browser.isPresent() && chromedriver.isPresent(),
        "chromium and chromedriver are not on the PATH");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(browser.orElseThrow())
            .addArguments(
                "--headless",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--disable-gpu",
                "--window-size=1400,1000",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-features=MediaRouter",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.orElseThrow())
                .build(),
            options);
  }

  public ChromeDriver driver() {
    return driver;
  }

  public WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** The text of each element, all taken at one moment. */
  @SuppressWarnings("unchecked")
  public List<String> texts(String selector) {
    return (List<String>)
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(element =>"
                + " element.textContent)",
            selector);
  }

  public void awaitTexts(String selector, Consumer<List<String>> assertion) {
    await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> assertion.accept(texts(selector)));
  }

  public void press(CharSequence keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Script errors, and whatever the page's policy has blocked. */
  public List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static Optional<File> onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst();
  }
}
