from django import template

from attnweb.collect.live.progress import goal_of

register = template.Library()
register.simple_tag(goal_of)
