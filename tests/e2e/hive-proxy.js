// Hive Gateway as a proxy for one printed contract, for the benchmark. It ends with its parent.

import { createServer } from "node:http";

import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";

const [port, endpoint, schema] = process.argv.slice(2);
const runtime = createGatewayRuntime({ proxy: { endpoint }, schema, logging: false });
createServer(runtime).listen(Number(port), "127.0.0.1", () => process.send?.("listening"));
process.on("disconnect", () => process.exit());
