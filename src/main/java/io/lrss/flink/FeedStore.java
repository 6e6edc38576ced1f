package io.lrss.flink;

import io.lrss.flink.stages.Assembly;
import io.lrss.network.steps.AssemblyRules;
import io.lrss.settings.Settings;
import java.io.IOException;
import org.apache.flink.api.common.state.KeyedStateStore;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;

/** A feed in keyed state, as one value: it holds only the few steps within the lateness. */
final class FeedStore implements StateMirror.Store<Feed> {
  static final String NAME = "feed";

  private final Settings settings;
  private final boolean bounded;
  private final ValueState<byte[]> state;

  FeedStore(Settings settings, boolean bounded, KeyedStateStore store) {
    this.settings = settings;
    this.bounded = bounded;
    state = store.getState(new ValueStateDescriptor<>(NAME, CodecSerializer.of(Codec.STATE)));
  }

  @Override
  public Feed load(String network) throws IOException {
    AssemblyRules rules = Assembly.rules(settings, network, bounded);
    byte[] stored = state.value();
    return stored == null ? new Feed(network, rules) : Feed.fromBytes(stored, network, rules);
  }

  @Override
  public void save(Feed feed) throws IOException {
    state.update(feed.toBytes());
  }

  @Override
  public long approximateBytes(Feed feed) {
    return feed.approximateBytes();
  }

  void clear() {
    state.clear();
  }
}
