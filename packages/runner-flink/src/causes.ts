const HEAD =
  /^(?:Caused by: |<Exception on server side:\n)?(?:[a-z]\w*\.)+([\w$]*(?:Exception|Error|Throwable))(?:: |$)/;
const LONGEST = 1500;

const lacks = (purpose: string): string =>
  `The cluster lacks the bridge that ${purpose}. Build it into Flink's lib folder, as the manual says under Flink.`;

/** The messages in a Java trace, outermost first. One without text is named by its class. */
function messagesIn(trace: string): string[] {
  return trace.split(/\n(?=Caused by: )/).map((link) => {
    let text = link
      .split(/\n\s+(?:at |\.\.\. \d+ more)/)[0]
      .replace(/^(Caused by: )?.*?<Exception on server side:\n/s, '');
    let name = '';
    for (let head = HEAD.exec(text); head; head = HEAD.exec(text)) [name, text] = [head[1], text.slice(head[0].length)];
    return text.trim() || name;
  });
}

/** The cause in a Java trace, and the table that it is about. */
export function causeOf(trace: string): string {
  const messages = messagesIn(trace);
  const all = messages.join('\n');
  const table =
    /Unable to create a (?:source|sink) for \w+ table '(?:default_catalog\.default_database\.)?(.*?)(?:\$source|\$sink)?'/.exec(
      all,
    );
  const missing =
    /Could not find any factory for identifier '(.*?)' that implements '.*?(Format|Catalog)?Factory'/.exec(all);
  let cause = messages[messages.length - 1];
  if (missing?.[1] === 'hive') {
    cause = lacks("reads Hive's tables and functions");
  } else if (missing) {
    const noun = missing[2]?.toLowerCase() ?? 'connector';
    cause = `The cluster has no ${noun} '${missing[1]}'. Put its jar in Flink's lib folder, or run the job locally.`;
  } else if (/^freshet[./]bridge[./]|^org[./]graalvm/.test(cause)) {
    cause = lacks('runs JavaScript functions');
  } else if (/does not extend from '.*UserDefinedFunction'/.test(cause)) {
    cause += " If it is one of Hive's, create it in a Hive catalog, and not as a temporary function.";
  } else if (messages.length > 1 && /^(\S+|For input string: .*|Connection refused)$/.test(cause)) {
    cause = `${messages[messages.length - 2].split('\n')[0]} (${cause})`;
  }
  const short = cause.replace(/\s*(Supported options:|Was expecting( one of)?:).*/s, '').replace(/\n{2,}/g, '\n');
  return `${table ? `Table '${table[1]}': ` : ''}${short.length > LONGEST ? `${short.slice(0, LONGEST)}…` : short}`;
}
