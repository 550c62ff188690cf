// A loopback provider in a process of its own, so that serving does not hold up the clock. It prints its address.
// The model's name is the number of events to stream.
export {};

const PASSAGE =
  "Alpha lists **every** file, and `ls -la` adds the hidden ones with their owners and sizes.\n\n" +
  "- Use `-h` for sizes that are easy to read\n- Use `-t` to put the *newest* first\n\n" +
  '```sh\nfor file in *.txt; do wc -l "$file"; done\n```\n\n';
const WORDS = PASSAGE.split(/(?<=\s)(?=\S)/);

const event = (choice: object): string => `data: ${JSON.stringify({ choices: [{ index: 0, ...choice }] })}\n\n`;

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  async fetch(request) {
    const { model } = (await request.json()) as { model: string };
    const body = new ReadableStream({
      type: "direct",
      async pull(controller) {
        for (let sent = 0; sent < Number(model); sent++) {
          controller.write(event({ delta: { content: WORDS[sent % WORDS.length] } }));
          await controller.flush();
        }
        controller.write(`${event({ delta: {}, finish_reason: "stop" })}data: [DONE]\n\n`);
        controller.close();
      },
    });
    return new Response(body, { headers: { "content-type": "text/event-stream" } });
  },
});
console.log(server.url.origin);

// The pipe closes when the benchmark ends, however it ends.
await Bun.stdin.text();
process.exit(0);
