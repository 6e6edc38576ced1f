package io.lrss.table.text;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a column's name says about its job. Case, accents, spacing and brackets do not matter. */
public enum ColumnRole {
  DATE("date datum fecha data dato day dag tag jour yyyymmdd 日付 日期 дата"),
  CLOCK("time zeit uhrzeit heure hora ora tijd tid czas hhmm 時刻 时间 время"),
  /** The time of a row, by any other name. */
  STAMP(
      "timestamp datetime ts epoch unix unixtime epochtime utc zeitstempel horodatage messdatum"
          + " createdat recordedat measuredat lastchanged lastupdated yyyymmddhh yyyymmddhhmm"),
  /** Never the name of a sensor. */
  PLAINLY_TIME("time date datetime timestamp epoch unixtime datum zeit"),
  ELAPSED("t seconds sec elapsed millis"),
  YEAR("year yyyy yy yr jahr annee ano anno jaar"),
  MONTH("month mm mo mon monat mois mes mese maand"),
  DAY("day dd dy da tag jour dia giorno dag"),
  DAY_OF_YEAR("doy dayofyear jday yday julianday"),
  HOUR("hour hh hr stunde heure hora uur hhmm time"),
  MINUTE("minute min mm mn mi minuto"),
  SECOND("second sec ss sekunde"),
  /** A time of day as one number, such as 930 for 09:30. */
  PACKED_CLOCK("hhmm hhmmss hourminute hourmin hrmn hrmin hourminutertm localtime"),
  /** AM or PM, in a column of its own. */
  HALF_OF_DAY("ampm"),
  ZONE("timezone tz tzcd utcoffset"),
  /** What tells the sensors of a long table apart; the best for a name comes first. */
  IDENTITY(
      "sensor sensorid sensorname entityid entity device deviceid devicename station stationid"
          + " stationsid stationcode stationname stn location locationid site siteid siteno node"
          + " nodeid moteid meter meterid series tag tagname channel topic id name host position"
          + " room variable parameter metric field measurement quantity"),
  /** Those of the above that, over numbers, may as well be what a sensor measures. */
  MEASURABLE("position meter field measurement quantity channel room series tag metric"),
  VALUE("value val reading state wert messwert valeur valor valore waarde measurement observation"),
  /** Says something about a reading, but not whose it is. */
  REMARK("flag flags quality qc status comment comments note notes remark remarks"),
  /** Holds each reading's unit, which tells sensors apart only if nothing else does. */
  UNIT_COLUMN(
      "unit units uom unitofmeasure unitofmeasurement einheit eenheid unite unidad unita enhet"),
  /** Numbers the rows, if no value comes twice. */
  ROW_NUMBER("record recordnumber index idx row rownumber rowid id entryid seq unnamed0"),
  /** Numbers the rows, if it counts up by one: a sensor could have such a name too. */
  COUNT("no nr n i t num number step sample scan scanno"),
  LATITUDE("lat latitude"),
  LONGITUDE("lon lng long longitude"),
  HEIGHT("elevation altitude alt"),
  /** Not a column's name, but that of a fact about the logger or the file. */
  SETTING(
      "logger model type serial serialno serialnumber sn firmware version software program"
          + " instrument device site station location project operator user file filename title"
          + " description interval samplerate timezone manufacturer customer mode comment"),
  /** Not a name, but what a row of units holds. */
  UNIT(
      "c f k degc degf deg celsius pa hpa kpa mbar bar v mv volts ma w kw kwh m mm cm s sec ms kmh"
          + " ppm ppb ugm3 gm3 mgl wm2 hz utc unit units avg smp degt kts knots mph nmi ft inhg psi");

  private static final Pattern BRACKETS = Pattern.compile("\\([^()]*\\)|\\[[^\\[\\]]*]");
  private static final Pattern NOT_LETTERS = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private final String words;

  ColumnRole(String words) {
    this.words = " " + words + " ";
  }

  public boolean matches(String name) {
    return rank(name) >= 0;
  }

  /** Lower for a name that is earlier among this heading's words; negative if it is not there. */
  public int rank(String name) {
    return name.isEmpty() || !hasLetter(name)
        ? -1
        : words.indexOf(" " + key(BRACKETS.matcher(name).replaceAll("")) + " ");
  }

  private static boolean hasLetter(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (Character.isLetter(name.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the name, as a whole, is one for a time. */
  public static boolean isTime(String name) {
    return DATE.matches(name) || CLOCK.matches(name) || STAMP.matches(name);
  }

  /** Whether any word of the name is one for a time, as in "date.utc" or "MESS_DATUM". */
  public static boolean mentionsTime(String name) {
    return isTime(name) || words(name).stream().anyMatch(ColumnRole::isTime);
  }

  static List<String> words(String name) {
    return WORD_BREAK.splitAsStream(name).limit(20).toList();
  }

  /** The name's letters and digits, in lower case and without accents. */
  public static String key(String name) {
    String plain =
        NOT_LETTERS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKD)).replaceAll("");
    return plain.toLowerCase(Locale.ROOT);
  }
}
