"""GraphML, GEXF and GML. Go parses the notation, and these modules give it its meaning."""
