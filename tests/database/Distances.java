import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.graphalgo.BasicEvaluationContext;
import org.neo4j.graphalgo.GraphAlgoFactory;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.PathExpanders;
import org.neo4j.graphdb.RelationshipType;

/**
 * Times Neo4j's own Dijkstra, which Cypher does not offer. The arguments are the home folder of a
 * stopped server, a file with two node numbers on each line, and types of relationship. For each
 * type in turn it prints a line: the type, the seconds, and the distance of each pair.
 */
public class Distances {
    public static void main(String[] arguments) throws Exception {
        var home = Path.of(arguments[0]);
        var pairs = Files.readAllLines(Path.of(arguments[1]));
        var service = new DatabaseManagementServiceBuilder(home)
                .loadPropertiesFromFile(home.resolve("neo4j.conf"))
                .setConfig(GraphDatabaseSettings.udc_enabled, false)
                .build();
        try {
            for (int i = 2; i < arguments.length; i++) {
                System.out.println(timed(service.database("neo4j"), arguments[i], pairs));
            }
        } finally {
            service.shutdown();
        }
    }

    static String timed(GraphDatabaseService database, String type, List<String> pairs) {
        var links = PathExpanders.<Double>forTypeAndDirection(
                RelationshipType.withName(type), Direction.BOTH);
        var distances = new StringBuilder();
        long start = System.nanoTime();
        for (var pair : pairs) {
            try (var transaction = database.beginTx()) {
                var ends = pair.split(" ");
                var from = transaction.findNode(Label.label("Node"), "number", Long.valueOf(ends[0]));
                var to = transaction.findNode(Label.label("Node"), "number", Long.valueOf(ends[1]));
                var context = new BasicEvaluationContext(transaction, database);
                var path = GraphAlgoFactory.dijkstra(context, links, "weight").findSinglePath(from, to);
                distances.append(" ").append(path == null ? Double.POSITIVE_INFINITY : path.weight());
            }
        }
        return type + " " + (System.nanoTime() - start) / 1e9 + distances;
    }
}
