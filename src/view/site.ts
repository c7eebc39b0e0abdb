// Answers the page's requests. The project is read, followed, changed and played through the public API.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Editor, EditorOptions, Library } from '../index.js';
import { MAX_BEAT } from '../time/beat.js';
import { integer, number } from '../validate.js';
import { Actions } from './actions.js';
import type { Assets } from './assets.js';
import { Chronicle } from './chronicle.js';
import { History } from './history.js';
import {
  HEADERS,
  isToken,
  readJson,
  Refusal,
  requireOwnPage,
  sendFailure,
  sendJson,
} from './http.js';
import { Listeners } from './listen.js';
import { Live } from './live.js';
import type { Access } from './page/protocol.js';
import { Past } from './past.js';
import { Query } from './query.js';
import { Reports } from './reports.js';
import { Sounds } from './scene/sounds.js';
import { Stage } from './scene/stage.js';

export interface SiteOptions {
  /** Of the page's changes. */
  author?: EditorOptions['author'];
  readOnly?: boolean;
  /** Has the music that the project borrows. */
  library?: Library;
}

const MAX_SECTIONS = 128;

export class Site {
  readonly #editor: Editor;
  readonly #assets: Assets;
  readonly #token: string;
  readonly #readOnly: boolean;
  readonly #sounds: Sounds;
  readonly #actions: Actions;
  readonly #listeners: Listeners;
  readonly #live: Live;
  readonly #questions: Map<string, (query: Query) => unknown>;

  constructor(editor: Editor, assets: Assets, token: string, options: SiteOptions) {
    const chronicle = new Chronicle(editor);
    const past = new Past(editor, chronicle);
    const history = new History(editor, chronicle);
    const reports = new Reports(editor, chronicle, history, past);
    this.#editor = editor;
    this.#assets = assets;
    this.#token = token;
    this.#readOnly = options.readOnly ?? false;
    this.#actions = new Actions(editor, past, options.author);
    this.#listeners = new Listeners(editor);
    this.#live = new Live(editor, chronicle, () => this.#actions.isBusy);
    this.#sounds = new Sounds(editor.path, options.library, () => this.#live.revise());
    const stage = new Stage(past, this.#sounds);
    const questions: Record<string, (query: Query) => unknown> = {
      '/api/moment': ({ at, timeline }) => history.moment(at, timeline, past.hasScore(at)),
      '/api/commits': ({ timeline, slice }) => history.commits(timeline, ...slice),
      '/api/changes': ({ viewpoint, slice }) =>
        reports.changes({ ...viewpoint, base: viewpoint.base ?? 0 }, ...slice),
      '/api/problems': ({ at, slice }) => reports.problems(at, ...slice),
      '/api/row': (query) =>
        stage.find(query.viewpoint, query.number('id', integer(1)), query.has('removed')),
      '/api/scene': (query) =>
        stage.scene(
          query.viewpoint,
          query.window,
          query.number('first', integer(0), 0),
          query.number('count', integer(0, MAX_SECTIONS), MAX_SECTIONS),
        ),
    };
    this.#questions = new Map(Object.entries(questions));
  }

  /** It never rejects. */
  async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
      requireOwnPage(request);
      await this.#route(request, response);
    } catch (error) {
      sendFailure(response, error);
    }
  }

  async close(): Promise<void> {
    this.#live.close();
    await Promise.all([this.#listeners.close(), this.#sounds.close(), this.#actions.close()]);
  }

  async #route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, path, search] = /^([^?]*)(.*)$/s.exec(request.url!)!;
    const parameters = new URLSearchParams(search);
    const asset = this.#assets.get(path!);
    const methods = path === '/api/act' ? ['POST'] : asset ? ['GET', 'HEAD'] : ['GET'];
    if (!methods.includes(request.method!)) {
      response.setHeader('Allow', methods.join(', '));
      throw new Refusal(405, `this address takes ${methods[0]}`);
    }
    if (asset) return void response.setHeader('Content-Type', asset.type).end(asset.bytes);
    if (path === '/api/live')
      return this.#live.serve(response, this.#barred(parameters.get('token')));
    if (path === '/api/act') return sendJson(response, await this.#act(request));
    const query = new Query(parameters, this.#editor.sequence);
    if (path === '/api/audio') {
      return this.#listeners.serve(
        response,
        query.at,
        query.number('from', number(0, 2 * MAX_BEAT), 0),
      );
    }
    const question = this.#questions.get(path!);
    if (!question) throw new Refusal(404, 'there is nothing at this address');
    sendJson(response, await question(query));
  }

  async #act(request: IncomingMessage) {
    const barred = this.#barred(request.headers['x-groovelog-token']);
    if (barred === 'read-only') throw new Refusal(403, 'the viewer was started with --read-only');
    if (barred) throw new Refusal(403, 'a change needs the token in the address that was printed');
    return this.#actions.perform(await readJson(request));
  }

  #barred(token: unknown): Access | undefined {
    if (this.#readOnly) return 'read-only';
    return isToken(token, this.#token) ? undefined : 'no-token';
  }
}
