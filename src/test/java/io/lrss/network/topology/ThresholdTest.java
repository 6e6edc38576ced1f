package io.lrss.network.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.incident.FalseAlarmBudget;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.sensor.SensorTable;
import org.junit.jupiter.api.Test;

class ThresholdTest {
  @Test
  void anIncidentRaisesItUntilTheSensitivityHasAllowedForOne() {
    FalseAlarmBudget budget = budget(2);
    Threshold threshold = new Threshold(budget);
    double calm = threshold.value(30);
    budget.countIncident();

    for (int step = 0; step < 499; step++) {
      threshold.observe(0);
    }
    assertThat(threshold.value(30)).isGreaterThan(calm);
    threshold.observe(0);
    assertThat(threshold.value(30)).isCloseTo(calm, within(1e-9));
  }

  @Test
  void aRunOfIncidentsRaisesItByNoMoreThanHalf() {
    FalseAlarmBudget budget = budget(1);
    Threshold threshold = new Threshold(budget);
    double calm = threshold.value(30);
    for (int incident = 0; incident < 100; incident++) {
      budget.countIncident();
    }

    assertThat(threshold.value(30)).isCloseTo(1.5 * calm, within(1e-9));
  }

  private static FalseAlarmBudget budget(double sensitivity) {
    SensorTable table = new SensorTable(100, QuantitySettings.NONE);
    return new IncidentLog("test", table, new DetectorSettings(sensitivity)).topologyBudget();
  }
}
