package graphulo.embedded;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Accumulo records its files by their full paths, and fails on one with a space. So its volume has
 * a fixed name, which is mapped here to the directory that a system property gives.
 */
final class RawDisk extends RawLocalFileSystem {
  private static final String VOLUME = "/graphulo-embedded-volume";

  private final String volumeDirectory = System.getProperty("graphulo.volume", VOLUME);

  @Override
  public File pathToFile(Path path) {
    File file = super.pathToFile(path);
    String name = file.getPath();
    boolean inVolume = name.equals(VOLUME) || name.startsWith(VOLUME + "/");
    return inVolume ? new File(volumeDirectory + name.substring(VOLUME.length())) : file;
  }

  /** Keeps the name that was asked for, and spares Hadoop's fork of {@code ls}. */
  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    PosixFileAttributes file;
    try {
      file = Files.readAttributes(pathToFile(path).toPath(), PosixFileAttributes.class);
    } catch (NoSuchFileException e) {
      throw new FileNotFoundException("File " + path + " does not exist");
    }
    return new FileStatus(
        file.size(),
        file.isDirectory(),
        1,
        getDefaultBlockSize(path),
        file.lastModifiedTime().toMillis(),
        file.lastAccessTime().toMillis(),
        FsPermission.valueOf("-" + PosixFilePermissions.toString(file.permissions())),
        file.owner().getName(),
        file.group().getName(),
        makeQualified(path));
  }

  /** Without its native library, Hadoop forks {@code chmod} for every new file and directory. */
  @Override
  public void setPermission(Path path, FsPermission permission) throws IOException {
    String symbols =
        permission.getUserAction().SYMBOL
            + permission.getGroupAction().SYMBOL
            + permission.getOtherAction().SYMBOL;
    Files.setPosixFilePermissions(
        pathToFile(path).toPath(), PosixFilePermissions.fromString(symbols));
  }

  @Override
  protected OutputStream createOutputStreamWithMode(
      Path path, boolean append, FsPermission permission) throws IOException {
    OutputStream stream = super.createOutputStreamWithMode(path, append, permission);
    boolean isStaged = path.getName().endsWith(".rf");
    return isStaged ? new EarlySync(stream, pathToFile(path).toPath()) : stream;
  }

  /** A data file joins its table by a rename, so it must be on the disk by then. */
  @Override
  public boolean rename(Path source, Path target) throws IOException {
    File file = pathToFile(source);
    if (file.isFile()) {
      try (FileChannel channel = FileChannel.open(file.toPath())) {
        channel.force(true);
      }
    }
    return super.rename(source, target);
  }
}
