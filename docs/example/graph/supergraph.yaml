federation_version: 2
subgraphs:
  catalog:
    routing_url: http://catalog/graphql
    schema: { file: catalog.graphql }
  stock:
    routing_url: http://stock/graphql
    schema: { file: stock.graphql }
