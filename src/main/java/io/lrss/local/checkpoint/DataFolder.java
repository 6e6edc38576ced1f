package io.lrss.local.checkpoint;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.lrss.format.InputException;
import io.lrss.network.StateVersion;
import io.lrss.settings.OperationException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The folder that {@code lrss run} resumes from, held by one process at a time. */
public final class DataFolder implements AutoCloseable {
  private static final String FORMAT = "format";
  private static final String PROPERTIES = "lrss.properties";
  private static final String LOCK = "lock";

  /** Stopping with this much left is orderly; Kafka's mapped indexes crash on a full disk. */
  private static final long MIN_FREE_MEGABYTES = 64;

  /** Closing any second channel on a lock file would release this process's lock on it. */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FileChannel lock;
  private final Properties properties = new Properties();

  private DataFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /** Creates the folder if need be, and locks it. The system drops the lock if the process dies. */
  public static DataFolder open(Path path) throws IOException {
    return open(path, kafka -> {});
  }

  /** The same. If the disk is full, {@code makeRoom} first gets the broker's folder. */
  public static DataFolder open(Path path, Consumer<Path> makeRoom) throws IOException {
    Path root = Files.createDirectories(path).toRealPath();
    refuseForeignUse(root);
    if (!OPEN.add(root)) {
      throw inUse(root);
    }
    FileChannel lock;
    try {
      lock = FileChannel.open(root.resolve(LOCK), CREATE, WRITE);
    } catch (IOException e) {
      OPEN.remove(root);
      throw e;
    }
    DataFolder folder = new DataFolder(root, lock);
    try {
      folder.claim(makeRoom);
      return folder;
    } catch (IOException | RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  /** What lrss keeps in these folders it also deletes, so they must not be someone else's. */
  private static void refuseForeignUse(Path root) {
    for (String name : new String[] {"kafka", "state", "tmp"}) {
      if (Files.exists(root.resolve(name)) && !Files.exists(root.resolve(PROPERTIES))) {
        throw new InputException(
            "--data-dir: %s holds '%s' but no %s, so it is not an lrss folder. Choose an empty one"
                .formatted(root, name, PROPERTIES));
      }
    }
  }

  private static OperationException inUse(Path root) {
    return new OperationException(
        root + " is in use by another lrss. Stop that one, or choose another --data-dir");
  }

  private void claim(Consumer<Path> makeRoom) throws IOException {
    if (lock.tryLock() == null) {
      throw inUse(root);
    }
    if (Files.exists(root.resolve(PROPERTIES))) {
      properties.putAll(Folders.read(root.resolve(PROPERTIES)));
      requireKnownFormat();
      Folders.delete(temporary());
    }
    if (root.toFile().getUsableSpace() >> 20 < MIN_FREE_MEGABYTES) {
      makeRoom.accept(kafka());
    }
    requireSpace();
    setProperties(Map.of(FORMAT, Integer.toString(StateVersion.CURRENT.number())));
    Files.createDirectories(temporary());
  }

  /** The folder's layout is the same in every version so far; only the state in it differs. */
  private void requireKnownFormat() {
    String format = properties.getProperty(FORMAT, "unknown");
    try {
      StateVersion.of(Integer.parseInt(format));
    } catch (IOException | NumberFormatException e) {
      throw new OperationException(
          "%s has format %s, which this lrss does not read. Use the release that wrote it"
              .formatted(root, format),
          e);
    }
  }

  public void requireSpace() {
    if (!Files.isDirectory(root)) {
      throw new OperationException(root + " has been moved or deleted while lrss was using it");
    }
    requireSpace(root.toFile().getUsableSpace() >> 20);
  }

  void requireSpace(long freeMegabytes) {
    if (freeMegabytes < MIN_FREE_MEGABYTES) {
      throw new OperationException(
          "the disk of %s is full (%d MB free, %d needed). Start lrss again: it deletes the oldest records of a topic that has outgrown its share. If that is not enough, free some space"
              .formatted(root, freeMegabytes, MIN_FREE_MEGABYTES));
    }
  }

  /** Something that the last run noted about itself. */
  Optional<String> property(String key) {
    return Optional.ofNullable(properties.getProperty(key));
  }

  void setProperties(Map<String, String> values) throws IOException {
    properties.putAll(values);
    Folders.write(root.resolve(PROPERTIES), properties);
  }

  public Snapshots snapshots() {
    return new Snapshots(root.resolve("state"), root.resolve("state.seal"));
  }

  public Path kafka() {
    return root.resolve("kafka");
  }

  /** Emptied at each start, so that what a killed process leaves does not pile up. */
  public Path temporary() {
    return root.resolve("tmp");
  }

  @Override
  public void close() throws IOException {
    lock.close();
    OPEN.remove(root);
  }
}
