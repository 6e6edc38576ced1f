package io.lrss.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Refusal;
import io.lrss.network.Rejection.Reason;
import io.lrss.network.Step;
import io.lrss.pipeline.StepEvent;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class CodecTest {
  @Test
  void aStepKeepsItsRefusalsBetweenOperators() throws IOException {
    Map<String, Refusal> refused = Map.of("b", new Refusal(Reason.LATE, "sends late"));
    DataOutputSerializer out = new DataOutputSerializer(64);
    Codec.STEP_EVENT
        .writer()
        .write(
            new StepEvent.Closed(
                new Step("net", Instant.EPOCH, 0, List.of("a"), new double[] {1}, refused)),
            out);

    StepEvent back =
        Codec.STEP_EVENT.reader().read(new DataInputDeserializer(out.getCopyOfBuffer()));

    assertThat(((StepEvent.Closed) back).step().refused()).isEqualTo(refused);
  }
}
