from django import template

from attnweb.collect.live.progress import tally

register = template.Library()
register.simple_tag(tally, name="tally_of")
