# Flink 2.2 configuration for the lrss job. It takes the place of Flink's conf/config.yaml.
# docs/operations.md lists what to change for your own cluster.

# --add-modules gives the solver its fast kernels. Flink needs the rest on Java 17 and later.
env.java.opts.all: >-
  --add-modules=jdk.incubator.vector
  --add-exports=java.base/sun.net.util=ALL-UNNAMED
  --add-exports=java.rmi/sun.rmi.registry=ALL-UNNAMED
  --add-exports=java.security.jgss/sun.security.krb5=ALL-UNNAMED
  --add-opens=java.base/java.io=ALL-UNNAMED
  --add-opens=java.base/java.lang=ALL-UNNAMED
  --add-opens=java.base/java.lang.reflect=ALL-UNNAMED
  --add-opens=java.base/java.net=ALL-UNNAMED
  --add-opens=java.base/java.nio=ALL-UNNAMED
  --add-opens=java.base/java.text=ALL-UNNAMED
  --add-opens=java.base/java.time=ALL-UNNAMED
  --add-opens=java.base/java.util=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent.atomic=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent.locks=ALL-UNNAMED
  --add-opens=java.base/sun.nio.ch=ALL-UNNAMED

# Flink's ports have no login. Open them to a private network only.
jobmanager.rpc.address: 127.0.0.1
jobmanager.bind-host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
rest.bind-address: 127.0.0.1
web.submit.enable: false

# A slot keeps one core busy.
parallelism.default: 2
taskmanager.numberOfTaskSlots: 2
jobmanager.memory.process.size: 1g
taskmanager.memory.process.size: 3g
# Active networks are worked on in the heap; RocksDB is mostly written, so it needs little cache.
taskmanager.memory.managed.fraction: 0.2
# A barrier waits behind the readings in the buffers, so they hold only a second's work.
taskmanager.network.memory.buffer-debloat.enabled: true

# Every process must reach both folders by the same name: a shared volume, or s3:// and the like.
execution.checkpointing.dir: file:///var/lib/lrss/checkpoints
execution.checkpointing.savepoint-dir: file:///var/lib/lrss/savepoints
state.backend.type: rocksdb
# The state is mostly floating-point numbers, which hardly compress.
state.backend.rocksdb.compression.per.level: [NO_COMPRESSION]
execution.checkpointing.incremental: true
execution.checkpointing.interval: 30s
execution.checkpointing.min-pause: 5s
execution.checkpointing.tolerable-failed-checkpoints: 3
# So that the job can start again from where it was, however it ended.
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
execution.checkpointing.num-retained: 2

# Never gives up: the usual cause, a broker or a TaskManager that is away, passes by itself.
restart-strategy.type: exponential-delay
restart-strategy.exponential-delay.initial-backoff: 1s
restart-strategy.exponential-delay.max-backoff: 1min
restart-strategy.exponential-delay.reset-backoff-threshold: 10min
# With fewer slots than the parallelism, the job runs on those that are left.
jobmanager.scheduler: adaptive

# The reporter listens on every interface, on the first free port of the range.
metrics.reporters: prometheus
metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prometheus.port: 9249-9259
