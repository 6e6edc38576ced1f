package io.lrss.flink;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Records in a checkpoint which format its state has. Savepoints name this class, so it must keep
 * its name and package.
 */
public final class StateFormat<T> implements TypeSerializerSnapshot<T> {
  static final int CURRENT = 1;

  private String codec;

  /** For Flink, which then calls {@link #readSnapshot}. */
  public StateFormat() {
    this("");
  }

  StateFormat(String codec) {
    this.codec = codec;
  }

  static void check(int format) throws IOException {
    if (format != CURRENT) {
      throw new IOException(
          "the saved state has format %d, and this lrss reads format %d: use a later release"
              .formatted(format, CURRENT));
    }
  }

  @Override
  public int getCurrentVersion() {
    return CURRENT;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    out.writeUTF(codec);
  }

  @Override
  public void readSnapshot(int format, DataInputView in, ClassLoader loader) throws IOException {
    check(format);
    codec = in.readUTF();
  }

  @Override
  public TypeSerializer<T> restoreSerializer() {
    return new CodecSerializer<>(codec);
  }

  @Override
  public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
      TypeSerializerSnapshot<T> stored) {
    return stored instanceof StateFormat<T> that && codec.equals(that.codec)
        ? TypeSerializerSchemaCompatibility.compatibleAsIs()
        : TypeSerializerSchemaCompatibility.incompatible();
  }
}
