package io.lrss.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/**
 * The page as one HTML document with its styles and scripts inside: the same for the server and for
 * a report, which puts its data between {@code start} and {@code end}.
 *
 * @param policy a content security policy that lets only these styles and scripts run
 */
record Document(String start, String end, String policy) {
  private static final String OWN = "/io/lrss/web/";
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  /** A report may ask nothing of any server; the live page may ask its own. */
  static Document assemble(boolean live) {
    String style =
        resource(UPLOT + "dist/uPlot.min.css")
            + resource(OWN + "page.css")
            + resource(OWN + "marks.css");
    String script =
        library(D3, "dist/d3.min.js")
            + library(UPLOT, "dist/uPlot.iife.min.js")
            + "(() => {\n"
            + Scripts.join("main.js", file -> resource(OWN + "js/" + file))
            + "})();\n";
    String policy =
        "default-src 'none'; script-src %s; style-src %s; img-src data:; connect-src %s; base-uri 'none'; form-action 'none'"
            .formatted(hash(script), hash(style), live ? "'self'" : "'none'");
    String head =
        "<meta http-equiv=\"Content-Security-Policy\" content=\"%s\" />\n<style>%s</style>"
            .formatted(policy, style);
    String[] halves = resource(OWN + "page.html").split("<!-- body -->", 2);
    return new Document(
        halves[0].replace("<!-- head -->", head),
        "<script>" + script + "</script>" + halves[1],
        policy);
  }

  /** A report is passed on, so each library travels with its licence. */
  private static String library(String root, String file) {
    return "/*\n" + resource(root + "LICENSE") + "*/\n" + resource(root + file) + ";\n";
  }

  private static String resource(String path) {
    try (InputStream in = Document.class.getResourceAsStream(path)) {
      if (in == null) {
        throw new IllegalStateException(path + " is not on the class path");
      }
      // A browser hashes the text after it has dropped carriage returns.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
