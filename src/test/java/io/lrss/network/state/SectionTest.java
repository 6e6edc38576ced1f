package io.lrss.network.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Alert;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Named fields through their stored bytes. */
class SectionTest {
  private static Section reload(Section saved) throws IOException {
    return SectionCodec.read("site", SectionCodec.write(saved, 0));
  }

  @Test
  void everyTypeComesBackToTheBit() throws IOException {
    Section saved = new Section();
    long[] wholes = {Long.MIN_VALUE, -65, -1, 0, 64, 1L << 35, Long.MAX_VALUE};
    String text = "\u6c34/\ud83d half a pair";
    saved.field("wholes", wholes);
    saved.field("reals", new double[] {-0.0, Double.NaN, Double.MIN_VALUE});
    saved.field("ids", List.of(text, "", text));
    saved.section("inner").field("time", Instant.MIN.plusNanos(1));
    saved.field("kind", Alert.Kind.GAIN);

    Section loaded = reload(saved);
    assertThat(loaded.field("wholes", new long[0])).isEqualTo(wholes);
    assertThat(loaded.field("reals", new double[0]))
        .isEqualTo(new double[] {-0.0, Double.NaN, Double.MIN_VALUE});
    assertThat(loaded.field("ids", List.<String>of())).containsExactly(text, "", text);
    assertThat(loaded.section("inner").field("time", Instant.EPOCH))
        .isEqualTo(Instant.MIN.plusNanos(1));
    assertThat(loaded.field("kind", Alert.Kind.DRIFT)).isEqualTo(Alert.Kind.GAIN);
  }

  @Test
  void aFieldThatIsNewKeepsItsDefaultAndOneThatIsGoneIsPassedOver() throws IOException {
    Section saved = new Section();
    saved.field("gone", 1.5);
    saved.field("kept", 7);

    Section loaded = reload(saved);
    assertThat(loaded.field("kept", 0)).isEqualTo(7);
    assertThat(loaded.field("added", 3)).isEqualTo(3);
    assertThat(loaded.section("later").field("added", true)).isTrue();
  }

  @Test
  void namesAreStoredOnceHoweverManySensorsUseThem() {
    Section saved = new Section();
    Arrays.stream(saved.sections("sensors", 1000))
        .forEach(own -> own.field("aLongNameForACount", 5));
    assertThat(SectionCodec.write(saved, 0).length).isLessThan(2100);
  }
}
