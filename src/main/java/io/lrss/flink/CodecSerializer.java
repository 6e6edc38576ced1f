package io.lrss.flink;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** A {@link Codec} as Flink's serializer. Values are immutable, so it never copies one. */
final class CodecSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1L;

  private final String name;
  private transient @Nullable Codec<T> codec;

  CodecSerializer(String name) {
    this.name = name;
  }

  static <T> CodecSerializer<T> of(Codec<T> codec) {
    return new CodecSerializer<>(codec.name());
  }

  @SuppressWarnings("unchecked") // The name came from a codec of this type.
  Codec<T> codec() {
    if (codec == null) {
      codec = (Codec<T>) Codec.named(name);
    }
    return codec;
  }

  @Override
  public void serialize(T value, DataOutputView out) throws IOException {
    codec().writer().write(value, out);
  }

  @Override
  public T deserialize(DataInputView in) throws IOException {
    return codec().reader().read(in);
  }

  @Override
  public T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public T copy(T value) {
    return value;
  }

  @Override
  public T copy(T value, T reuse) {
    return value;
  }

  @Override
  public boolean isImmutableType() {
    return true;
  }

  @Override
  public TypeSerializer<T> duplicate() {
    return this;
  }

  /** There is nothing to fill in place, so there is no blank instance. */
  @Override
  public @Nullable T createInstance() {
    return null;
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public TypeSerializerSnapshot<T> snapshotConfiguration() {
    return new StateFormat<>(name);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CodecSerializer<?> that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
