"""A Strawberry server that knows nothing of tagcut. It prints its port, and ends with its input."""

import enum
import logging
import socket
import sys
import threading
from collections.abc import AsyncGenerator
from typing import Annotated

import strawberry
import uvicorn
from strawberry.asgi import GraphQL
from strawberry.file_uploads import Upload
from strawberry.schema_directive import Location
from strawberry.subscriptions import GRAPHQL_TRANSPORT_WS_PROTOCOL, MULTIPART_SUBSCRIPTION_PROTOCOL


@strawberry.schema_directive(name="tag", locations=list(Location), repeatable=True)
class Tag:
    name: str


INTERNAL = [Tag(name="internal")]


@strawberry.enum
class State(enum.Enum):
    OPEN = "open"
    CLASSIFIED = strawberry.enum_value("classified", directives=INTERNAL)


@strawberry.type
class Post:
    title: str
    state: State | None
    margin: int = strawberry.field(default=1, directives=INTERNAL)


@strawberry.type(directives=INTERNAL)
class Secret:
    cipher: str


@strawberry.input
class Where:
    text: str
    live: bool = strawberry.field(default=True, directives=INTERNAL)


Found = Annotated[Post | Secret, strawberry.union("Found")]


@strawberry.type
class Query:
    @strawberry.field
    def search(self, where: Where) -> list[Found | None]:
        title = where.text if where.live else "a draft"
        return [Post(title=title, state=State.CLASSIFIED), Secret(cipher="cipher text")]


@strawberry.type
class Mutation:
    @strawberry.mutation
    async def measure(self, file: Upload) -> int:
        return len(await file.read())


@strawberry.type
class Subscription:
    @strawberry.subscription
    async def found(self) -> AsyncGenerator[Found | None, None]:
        yield Post(title="news", state=State.OPEN)
        yield Secret(cipher="cipher text")


def main() -> None:
    schema = strawberry.Schema(Query, Mutation, Subscription)
    if sys.argv[1:] == ["--print"]:
        print(schema)
        return
    # The tests send it bad queries on purpose.
    logging.disable(logging.ERROR)
    listener = socket.create_server(("127.0.0.1", 0))
    protocols = [GRAPHQL_TRANSPORT_WS_PROTOCOL, MULTIPART_SUBSCRIPTION_PROTOCOL]
    app = GraphQL(schema, multipart_uploads_enabled=True, subscription_protocols=protocols)
    server = uvicorn.Server(uvicorn.Config(app, log_level="error"))
    threading.Thread(target=server.run, args=[[listener]], daemon=True).start()
    print(listener.getsockname()[1], flush=True)
    sys.stdin.read()


main()
