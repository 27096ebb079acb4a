import java.io.File;
import java.io.PrintStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.gephi.graph.api.Column;
import org.gephi.graph.api.Edge;
import org.gephi.graph.api.Element;
import org.gephi.graph.api.GraphController;
import org.gephi.graph.api.GraphModel;
import org.gephi.graph.api.Node;
import org.gephi.io.exporter.api.ExportController;
import org.gephi.io.importer.api.Container;
import org.gephi.io.importer.api.ImportController;
import org.gephi.io.importer.api.Issue;
import org.gephi.io.processor.plugin.DefaultProcessor;
import org.gephi.project.api.ProjectController;
import org.gephi.project.api.Workspace;
import org.openide.util.Lookup;

/**
 * Opens each file as Gephi does, and writes beside it what Gephi then holds: FILE.seen, with a line
 * of URL-encoded name=value pairs for each complaint, node and edge. With the property "export",
 * such as -Dexport=gml, it also has Gephi save FILE.gml.
 */
public class Open {
  public static void main(String[] paths) throws Exception {
    for (String path : paths) {
      try (PrintStream out = new PrintStream(path + ".seen")) {
        open(path, out);
      }
    }
    System.exit(0); // Gephi leaves threads running.
  }

  static void open(String path, PrintStream out) throws Exception {
    Lookup services = Lookup.getDefault();
    ProjectController projects = services.lookup(ProjectController.class);
    projects.newProject();
    Workspace workspace = projects.getCurrentWorkspace();
    ImportController importer = services.lookup(ImportController.class);
    Container container = importer.importFile(new File(path));
    for (Issue issue : container.getReport().getIssuesList(100)) {
      out.println(pair("kind", "issue") + pair("level", issue.getLevel()) + pair("text", issue.getMessage()));
    }
    importer.process(container, new DefaultProcessor(), workspace);

    GraphModel model = services.lookup(GraphController.class).getGraphModel(workspace);
    for (Node node : model.getGraph().getNodes().toArray()) {
      String color = String.format("#%06x", node.getColor().getRGB() & 0xffffff);
      out.println(pair("kind", "node") + pair("@x", node.x()) + pair("@y", node.y())
          + pair("@size", node.size()) + pair("@color", color) + attributes(node));
    }
    for (Edge edge : model.getGraph().getEdges().toArray()) {
      out.println(pair("kind", "edge") + pair("@source", edge.getSource().getId())
          + pair("@target", edge.getTarget().getId()) + pair("@directed", edge.isDirected())
          + attributes(edge));
    }
    String suffix = System.getProperty("export");
    if (suffix != null) {
      services.lookup(ExportController.class).exportFile(new File(path + "." + suffix));
    }
  }

  static String attributes(Element element) {
    List<String> pairs = new ArrayList<>();
    for (Column column : element.getAttributeColumns().toArray()) {
      if (element.getAttribute(column) != null) {
        pairs.add(pair(column.getTitle(), element.getAttribute(column)));
      }
    }
    return String.join("", pairs);
  }

  static String pair(String name, Object value) {
    return URLEncoder.encode(name, StandardCharsets.UTF_8) + "="
        + URLEncoder.encode(String.valueOf(value), StandardCharsets.UTF_8) + "&";
  }
}
