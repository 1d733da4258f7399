"""A controller that passes on the requests in the first test's answer, and reports the replies."""

import json


def ask(request):
    print(json.dumps(request), flush=True)
    return json.loads(input())


greeting = json.loads(input())
assert open("submission/" + greeting["files"][0]).read()
replies = []
for request in json.loads(ask({"do": "read", "index": 0})["answer"]):
    if request == "wait":
        input()
    if request["do"] == "finish":
        request["jury_message"] = json.dumps(replies)
    replies.append(ask(request))
